import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { scratch } from "../../tests/support/scratch.ts";
import { createViews, xml } from "../index.ts";

const stylesheet = (top, body) => `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:f="http://xmlns.4suite.org/ext" xmlns:skiff="urn:skiff" extension-element-prefixes="f skiff">${top}
  <xsl:output omit-xml-declaration="yes"/><xsl:template match="/">${body}</xsl:template></xsl:stylesheet>`;

function renderer(top, body, more = {}) {
  const folder = scratch();
  const files = {
    "view.xsl": stylesheet(top, body),
    "locale/de/skiff.po": `msgid "Hello {name}" msgstr "<Hallo> {name}"
      msgid "Net" msgstr "Netz" msgid "Name:  " msgstr "Name?"
      msgctxt "sum" msgid "Net" msgstr "Netto"
      msgid "A fish" msgid_plural "{count} fish" msgstr[0] "Ein Fisch" msgstr[1] "{count} Fische"`,
    "locale/de/own.po": 'msgid "Net" msgstr "Kescher"',
    "po/de/LC_MESSAGES/own.po": 'msgid "Net" msgstr "Reuse"',
    ...more,
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const views = createViews({ folders: [folder] });
  return async (language = "de") => (await views.render("view", xml`<a>${"<b>&"}</a>`, { language })).body.trim();
}

test("elements and functions translate, in each render's own language", async () => {
  const render = renderer(
    "",
    `<p title="{f:gettext('Hello {name}', 'name', 1)} {f:pgettext('sum', 'Net')} {f:ngettext('A fish', '{count} fish', 1)}"
      ><f:gettext name="{a}">Hello
      {name}</f:gettext>|<f:gettext context="sum"> Net </f:gettext>|<f:gettext>Name:  </f:gettext>|<f:ngettext
      count="{1 + 2}" plural="{count} fish">A fish</f:ngettext>|<f:gettext><xsl:value-of select="'Net'"/></f:gettext></p>`,
  );
  const [german, english] = await Promise.all([render("de"), render("en")]);
  assert.match(german, /"&lt;Hallo(>|&gt;) 1 Netto Ein Fisch"/);
  assert.match(german, />&lt;Hallo&gt; &lt;b&gt;&amp;\| Netto \|Name\?\|3 Fische\|Netz</);
  assert.equal(english, '<p title="Hello 1 Net A fish">Hello &lt;b&gt;&amp;| Net |Name: |3 fish|Net</p>');
});

test("setup-translations chooses the domain", async () => {
  const [net, own] = ["<f:gettext>Net</f:gettext>", '<f:setup-translations domain="own"/>'];
  assert.equal(await renderer(own, net)(), "Kescher");
  assert.equal(await renderer('<f:setup-translations domain="own" localedir="po"/>', net)(), "Reuse");
  const midway = renderer("", net + own + net);
  assert.deepEqual([await midway(), await midway()], ["NetzKescher", "NetzKescher"]);
  const imported = { "base.xsl": stylesheet('<f:setup-translations domain="skiff"/>', net) };
  assert.equal(
    await renderer(`<xsl:import href="base.xsl"/>${own}`, `${net}<xsl:apply-imports/>`, imported)(),
    "KescherNetz",
  );
});

test("mistakes name their file and line", async () => {
  const mistakes = [
    ["<f:setup-translations/>", /view\.xsl, line 3: .*"domain"/],
    ['<f:setup-translations domain="a" localedir="../x"/>', /view\.xsl, line 3: .*outside/],
    ['<f:ngettext count="count(a)" plural="b">a</f:ngettext>', /view\.xsl, line 3: .*must be a number/],
    [`<xsl:value-of select="f:gettext('a', 'b')"/>`, /view\.xsl, line 3: .*name, then its value/],
    ['<xsl:value-of select="skiff:date(a)"/>', /view\.xsl, line 3: .*not a date/],
    ['<f:setup-translations domain="broken"/>', /broken\.po, line 2: /],
    [`<xsl:value-of select="f:gettext('a')"/>`, /skiff\.x\.po, line 1: /, { "locale/de/skiff.x.po": "?" }],
  ];
  for (const [body, message, more] of mistakes) {
    await assert.rejects(renderer("", body, { "locale/de/broken.po": 'msgid "a"\nmsgstr b', ...more })(), message);
  }
});
