import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { test } from "node:test";
import { needs, projectRoot } from "../../tests/support/needs.ts";
import { extractFromCode, extractFromStylesheet } from "./extract.ts";
import { parsePo } from "./po.ts";
import { findConflicts, findMissing, findPlaceholderFaults, findStale } from "./review.ts";

const brief = (messages) => messages.map(({ line, context, id, plural }) => [line, context, id, plural].join("|"));
const script = (...args) =>
  spawnSync(process.execPath, ["--import", "tsx", "scripts/messages.ts", ...args], {
    cwd: projectRoot,
    encoding: "utf8",
  });

test("German has every message, no stale one, and the same placeholders", () => {
  const { status, stderr } = script();
  assert.equal(status, 0, stderr);
});

test("gettext's tools accept the .pot file", needs("msgfmt"), () => {
  const english = execFileSync("msgen", ["-"], { input: script("--pot").stdout, encoding: "utf8" });
  assert.match(english, /msgid "Page \{number\}"\nmsgstr "Page \{number\}"/);
});

test("finds messages in TypeScript", () => {
  const source = String.raw`t.gettext("Say \"hi\"", { a: "no" }); // gettext(name)
    // gettext("comment")
    ngettext(
      'One "a"', "Two " +
      "b", n);
    pgettext("verb", "Post"); translatable("Label"); new HttpError(400, "Bad.");`;
  const found = ['1||Say "hi"|', '3||One "a"|Two b', "6|verb|Post|", "6||Label|", "6||Bad.|"];
  assert.deepEqual(brief(extractFromCode(source, "a.ts")), found);
  assert.throws(() => extractFromCode(`gettext(\`Hi \${name}\`)`, "a.ts"), /a\.ts, line 1: .*write \{name\}/);
});

test("finds messages in stylesheets, under any prefix", () => {
  const source = `<a xmlns:t="http://xmlns.4suite.org/ext" xmlns:f="urn:other" b="{t:gettext('Hi {n}', 'n', 1)}">
    <t:ngettext context="c" plural="Two" count="{2}"> One
      fish </t:ngettext><f:gettext b="{f:gettext('no')}">no</f:gettext></a>`;
  assert.deepEqual(brief(extractFromStylesheet(source, "a.xsl")), ["1||Hi {n}|", "2|c|One fish|Two"]);
});

test("reports missing, stale and conflicting translations, and wrong placeholders", () => {
  const messages = extractFromCode('gettext("a {x}"); gettext("b"); gettext("c")', "a.ts");
  const read = (text, file) => parsePo(Buffer.from(text), file).map((entry) => ({ ...entry, file }));
  const entries = read('msgid "a {x}" msgstr "A {y}"\n#, fuzzy\nmsgid "b" msgstr "B"\nmsgid "d" msgstr "D"', "de.po");
  assert.deepEqual(findMissing(messages, entries), [
    'a.ts, line 1: "b" has no translation.',
    'a.ts, line 1: "c" has no translation.',
  ]);
  assert.deepEqual(findStale(messages, entries), ['de.po, line 4: "d" is no longer used.']);
  assert.match(findPlaceholderFaults(entries).join(), /^de\.po, line 1: .*placeholders: \{x\}\.$/);
  assert.match(findConflicts([...entries, ...read('msgid "d" msgstr "E"', "b.po")]).join(), /differently in b\.po/);
});
