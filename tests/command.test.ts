import assert from "node:assert/strict";
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { readConfig } from "../framework/site/config.ts";
import { projectRoot } from "./support/needs.ts";
import { scratch } from "./support/scratch.ts";
import { makeSite, siteCommand, skiff } from "./support/site.ts";

const built = makeSite({ sample: true });
const read = (...path) => readFileSync(join(...path), "latin1");

function assertRefused({ status, stderr }, pattern) {
  assert.notEqual(status, 0);
  assert.match(stderr, pattern);
  assert.equal(stderr.trim().split("\n").length, 1, stderr);
}

test("every command has help", async () => {
  const site = await built;
  const commands = [...siteCommand(site, "--help").stdout.matchAll(/^ {2}([a-z]+) /gm)].map((match) => match[1]);
  assert.ok(commands.includes("import"));
  for (const command of commands.filter((name) => name !== "help")) {
    assert.match(siteCommand(site, command, "--help").stdout, new RegExp(`^Usage: skiff ${command}`));
  }
});

test("a failure is one sentence, and leaves nothing behind", async () => {
  const site = await built;
  const folder = join(scratch(), "new");
  assertRefused(skiff("new", "cms", site), /is not empty/);
  assertRefused(skiff("new", "cms", folder, "--url", "example.org"), /such as https:\/\/example.org/);
  assert.equal(existsSync(folder), false);
  assertRefused(skiff("serve", folder), /skiff new/);
  assertRefused(siteCommand(site, "serve", site, "--port", "http"), /0 to 65535/);
  assertRefused(siteCommand(site, "import", site, folder), /new/);
});

test("cache warm, stats and clear agree", async () => {
  const site = await built;
  const warmed = siteCommand(site, "cache", "warm", site).stdout;
  assert.ok(Number.parseInt(warmed, 10) > 5, warmed);
  assert.equal(skiff("cache", "stats", site).stdout, warmed);
  siteCommand(site, "cache", "clear", site);
  assert.match(siteCommand(site, "cache", "stats", site).stdout, /^0 pages/);
});

test("a site holds no path of the machine that built it, and runs after a move", async () => {
  const site = await makeSite({ sample: true });
  for (const file of readdirSync(site, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile())) {
    const content = read(file.parentPath, file.name);
    assert.ok(!content.includes(projectRoot) && !content.includes(site), file.name);
  }
  assert.equal(
    read(site, "app/vendor/xslt-processor.cjs"),
    read(projectRoot, "node_modules/xslt-processor/dist/index.js"),
  );
  const moved = join(scratch(), "moved site");
  renameSync(site, moved);
  assert.equal(siteCommand(moved, "cache", "warm", moved).status, 0);
});

test("build keeps data, media, theme and the owner's own rules", async () => {
  const site = await built;
  mkdirSync(join(site, "theme/assets"));
  writeFileSync(join(site, "theme/assets/own.css"), "a{}");
  writeFileSync(join(site, "public/media/a.txt"), "mine");
  appendFileSync(join(site, "public/.htaccess"), "# my rule\n");
  const kept = () => ["data/site.db", "theme/assets/own.css", "public/media/a.txt"].map((file) => read(site, file));
  const before = kept();
  assert.equal(skiff("build", site, "--url", "https://example.org/blog").status, 0);
  assert.deepEqual(kept(), before);
  assert.equal(readConfig(site).url, "https://example.org/blog");
  assert.equal(read(site, "public/assets/own.css"), "a{}");
  assert.deepEqual(read(site, "public/.htaccess").match(/^# (BEGIN Skiff|my rule)/gm), ["# BEGIN Skiff", "# my rule"]);
});

test("an app that does not build names the line, and its old code stays", async () => {
  const site = await makeSite({ kind: "app" });
  writeFileSync(join(site, "src/app.ts"), "\nexport default {{");
  assertRefused(skiff("build", site), /app\.ts, line 2/);
  assert.match(siteCommand(site, "cache", "warm", site).stdout, /^1 page/);
});

test("the configuration reads however an editor saved it, or names the fault", () => {
  const folder = scratch();
  const save = (bytes) => writeFileSync(join(folder, "skiff.config.json"), bytes);
  const text = '\ufeff{\r\n"url": "https://example.org/é"}';
  for (const bytes of [Buffer.from(text), Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()]) {
    save(bytes);
    assert.equal(readConfig(folder).url, "https://example.org/é");
  }
  save('{"cacheTimeout": "60"}');
  assert.throws(() => readConfig(folder), /cacheTimeout must be a whole number/);
  save("{,}");
  assert.throws(() => readConfig(folder), /not valid JSON/);
});

test("render takes parameters as text, and refuses with file and line", () => {
  const [stylesheet, source] = [join(scratch(), "a.xsl"), join(scratch(), "a.xml")];
  writeFileSync(
    stylesheet,
    `<o xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:value-of select="/a"/></o>`,
  );
  writeFileSync(source, "<a>\n<b></a>");
  assertRefused(skiff("render", stylesheet, source), /a\.xml.*2/);
  writeFileSync(
    stylesheet,
    `<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform"><output method="text"/>
      <param name="p"/><template match="/"><value-of select="concat(a, $p)"/></template></stylesheet>`,
  );
  writeFileSync(source, "<a>é</a>");
  assert.equal(skiff("render", stylesheet, source, "--param", "p=1='<\"").stdout, "é1='<\"");
});
