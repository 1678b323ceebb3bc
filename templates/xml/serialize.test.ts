import assert from "node:assert/strict";
import { test } from "node:test";
import { serialize } from "./serialize.ts";
import { toTree, xml } from "./template.ts";

const asHtml = (content, format = {}) => serialize(toTree(content), { method: "html", ...format });
const asXml = (content, format) => serialize(toTree(content), { method: "xml", omitDeclaration: true, ...format });

test("HTML has void elements, short boolean attributes, ASCII links and one charset", () => {
  assert.equal(
    asHtml(xml`<html><head/><p/><input checked="checked"/><a href="/ø?a&amp;b"/></html>`, {
      doctypeSystem: "about:legacy-compat",
    }),
    '<!DOCTYPE html>\n<html><head><meta charset="UTF-8"></head><p></p><input checked><a href="/%C3%B8?a&amp;b"></a></html>',
  );
  assert.equal(asHtml(xml`<head><meta charset="utf-8"/></head>`), '<head><meta charset="utf-8"></head>');
});

test("text cannot end a script or a style", () => {
  const text = "a < b && <!--<script></SCRIPT>";
  const page = asHtml(xml`<script>${JSON.stringify(text)}</script>`);
  assert.equal(page.match(/<\/?script/gi).length, 2);
  assert.equal(JSON.parse(page.slice("<script>".length, -"</script>".length)), text);
  assert.equal(asHtml(xml`<style>${"a>b</style>"}</style>`), "<style>a>b\\3C /style></style>");
});

test("a textarea keeps its first line end", () => {
  assert.equal(asHtml(xml`<textarea>${"\na"}</textarea>`), "<textarea>\n\na</textarea>");
});

test("indenting leaves mixed content alone", () => {
  assert.equal(
    asXml(xml`<a><p>x<b><i/></b></p><c/></a>`, { indent: true }),
    "<a>\n  <p>x<b><i/></b></p>\n  <c/>\n</a>",
  );
});

test("CDATA sections and narrow encodings lose nothing", () => {
  const format = { cdataElements: new Set(["a"]), encoding: "US-ASCII" };
  assert.equal(
    asXml(xml`<a b="🐟">${"]]>ø."}</a>`, format),
    '<a b="&#128031;"><![CDATA[]]]]><![CDATA[>]]>&#248;<![CDATA[.]]></a>',
  );
  assert.throws(() => asXml(xml`<ø/>`, format), /cannot be written in US-ASCII/);
});
