import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import fc from "fast-check";
import { needs } from "../../tests/support/needs.ts";
import { toCatalogue } from "./catalogue.ts";
import { parseMo } from "./mo.ts";
import { readPluralRule } from "./plural.ts";
import { parsePo } from "./po.ts";
import { writePot } from "./review.ts";

const header = (charset, rule = "n != 1") =>
  `msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=${charset}\\n"\n"Plural-Forms: nplurals=2; plural=${rule};\\n"\n\n`;
const read = (source) => Object.fromEntries(toCatalogue(parsePo(Buffer.from(source), "x.po"), "x.po").messages);
const msgfmt = (input, ...options) => execFileSync("msgfmt", [...options, "-o", "-", "-"], { input });

const sample = String.raw`# A comment with "quotes"
msgid "" "Long "
  "line"
msgstr "Größe\t\"\\n\" \303\244\x21"

#, c-format, fuzzy
msgid "Guess"
msgstr "Geraten"

#, fuzzy
#~ msgid "Old"
#~ msgstr "Alt"

msgctxt "verb"
msgid "Post"
msgstr "Senden"

msgid "Empty"
msgstr ""

msgid "fish"
msgid_plural "fishes"
msgstr[0] "Fisch"
msgstr[1] "Fische"
`;
const expected = { "Long line": ['Größe\t"\\n" ä!'], "verb\x04Post": ["Senden"], fish: ["Fisch", "Fische"] };

test("reads a .po file however it was saved", () => {
  const text = header("UTF-8") + sample;
  const marked = `\uFEFF${header("ISO-8859-1")}${sample}`;
  for (const saved of [text, sample, marked, text.replaceAll("\n", "\r\n"), text.replaceAll("\n", "\r")]) {
    assert.deepEqual(read(saved), expected);
  }
  const wide = () => Buffer.from('\uFEFFmsgid "a"\nmsgstr "ä"', "utf16le");
  for (const saved of [wide(), wide().swap16()]) assert.deepEqual(read(saved), { a: ["ä"] });
});

const legacy = [
  ["ISO-8859-1", "\xE4", "ä"],
  ["CP1252", "\x80", "€"],
  ["KOI8-R", "\xC4\xC1", "да"],
  ["SHIFT_JIS", "\x95\x5C", "表"],
].map(([charset, bytes, text]) => [Buffer.from(`${header(charset)}msgid "a"\nmsgstr "${bytes}"\n`, "latin1"), text]);

test("follows the declared charset", () => {
  for (const [po, text] of legacy) assert.deepEqual(read(po), { a: [text] });
});

test("names the file and line of a fault", () => {
  const faults = [
    ['msgid "a"\nmsgstr "b', /x\.po, line 2: cannot read "b/],
    ['msgid "a"\r\nmsgstr "say "hi""', /line 2: cannot read hi/],
    ['msgid "a"\n\nmsgid "b"\nmsgstr ""', /line 3: expected msgstr, but found msgid/],
    ['msgid "a"\nmsgid_plural "b"\nmsgstr[0] ""\nmsgstr[2] ""', /line 4: expected msgstr\[1\]/],
    ['msgid "a"\nmsgstr "b"\nmsgid "a"\nmsgstr "c"', /line 3: "a" is already defined on line 1/],
    ['msgid "a"\nmsgstr "C:\\docs"', /line 2: \\d is not an escape/],
    [Buffer.from('msgid "a"\nmsgstr "\xE4"', "latin1"), /line 2: the text is not valid utf-8/],
    [header("runes"), /line 1: the charset "runes"/],
    [header("UTF-8", "(".repeat(999)), /line 1: Plural-Forms may have at most 100 pairs/],
    [header("UTF-8", "process.exit()"), /line 1: unexpected "p" in the Plural-Forms/],
    [header("UTF-8", "(".repeat(5000)), /at most 1000 characters/],
  ];
  for (const [source, message] of faults) assert.throws(() => read(source), message);
});

test("reads from msgfmt's output what it reads from the source", needs("msgfmt"), () => {
  const compiled = (po, ...options) =>
    Object.fromEntries(toCatalogue(parseMo(msgfmt(po, ...options), "x.mo"), "x.mo").messages);
  for (const order of ["little", "big"]) {
    assert.deepEqual(compiled(header("UTF-8") + sample, `--endianness=${order}`), expected);
  }
  for (const [po, text] of legacy) assert.deepEqual(compiled(po), { a: [text] });
  const whole = msgfmt(header("UTF-8") + sample);
  for (let length = 0; length < whole.length - 1; length++) {
    assert.throws(() => parseMo(whole.subarray(0, length), "x.mo"), /x\.mo: the file is cut short/);
  }
  const overlapping = Buffer.from(Uint32Array.of(0x950412de, 0, ...Array(500).fill(120)).buffer);
  assert.throws(() => parseMo(overlapping, "x.mo"), /its strings overlap/);
  assert.throws(() => parseMo(Buffer.from(sample), "x.mo"), /not a \.mo file/);
});

test("any message survives the way through a .pot file", () => {
  const text = fc.string({ minLength: 1, unit: fc.constantFrom(...'a"\\\n\t#ä😀 n') });
  const survives = (id, context, plural) => {
    const [, entry] = parsePo(Buffer.from(writePot([{ id, context, plural, file: "a.ts", line: 1 }])), "x.pot");
    assert.deepEqual([entry.id, entry.context, entry.plural], [id, context, plural]);
  };
  fc.assert(fc.property(text, text, text, survives), { seed: 1 });
});

test("plural rules follow C's precedence", () => {
  const forms = (rule, counts) => counts.map(readPluralRule(`Plural-Forms: nplurals=6; plural=${rule};`));
  const polish = "(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2)";
  assert.deepEqual(forms(polish, [0, 1, 2, 5, 12, 22, 112]), [2, 0, 1, 2, 2, 1, 2]);
  const arabic = "n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5";
  assert.deepEqual(forms(arabic, [0, 1, 2, 3, 11, 100]), [0, 1, 2, 3, 4, 5]);
  assert.deepEqual(forms("10 - n / 2 - 1 + 2 * !n", [0, 5]), [11, 7]);
  assert.deepEqual(forms("1 || n && 0", [0]), [1]);
  for (const rule of ["n ? 1", "(n", "n n", "n = 1", ""]) assert.throws(() => forms(rule, []), /unexpected/);
});

test("a .po file may begin with any number of blank lines", () => {
  const [entry] = parsePo(Buffer.from(`${"\n".repeat(200_000)}msgid "a"\nmsgstr "b"\n`), "de.po");
  assert.deepEqual([entry.line, entry.forms], [200_001, ["b"]]);
});
