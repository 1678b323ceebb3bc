import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { parseFragment } from "parse5";
import { SaxesParser } from "saxes";
import { cleanHtml } from "./clean.ts";

test("ordinary HTML becomes polyglot markup", () => {
  for (const [html, expected] of [
    ['<P>a&nbsp;&copy; & "b"<BR><p>c', "<p>a\u00a0© &amp; &quot;b&quot;<br/></p><p>c</p>"],
    ["<details open><div/>", '<details open=""><div></div></details>'],
    ['<table><td style="text-align: Right">1', '<table><tbody><tr><td align="right">1</td></tr></tbody></table>'],
    ["<center><tt>x</tt></center>", '<div align="center"><code>x</code></div>'],
    ['<noscript><img src=a.png alt="a\nb"></noscript>', '<img src="a.png" alt="a&#10;b"/>'],
    ["a\x01&#2;\uffff\ud800b<!-- c -->🎣", "ab🎣"],
    ['<a href=" HTTPS://example.org">x</a>', '<a href="https://example.org">x</a>'],
    ['<img src="data:image/png;base64,AA">', '<img src="data:image/png;base64,AA"/>'],
  ]) {
    assert.equal(cleanHtml(html), expected);
  }
});

test("whatever could run is removed, and reported if a reader would miss it", () => {
  for (const [html, expected, reports] of [
    ["<script>a()</script>b", "b", 1],
    ["<style>p{}</style><b onclick=a() style=color:red>b</b>", "<b>b</b>", 0],
    ['<a href="jav&#9;aScript:a()">b</a>', "<a>b</a>", 1],
    ['<a href="java&#1;script:a()">b</a>', "<a>b</a>", 1],
    ['<img src="DATA:image/svg+xml,x">', "<img/>", 1],
    ["<title>a<p>b</p>", "", 1],
    ["<svg><a href=x>b</a></svg>", "", 1],
    ["<form><input name=a>b</form>", "b", 2],
    ['<iframe srcdoc="x"></iframe>', "", 1],
  ]) {
    const removed = [];
    assert.equal(cleanHtml(html, { onRemove: (what) => removed.push(what) }), expected);
    assert.equal(removed.length, reports, html);
  }
});

test("only embed hosts are framed; others become links", () => {
  assert.match(
    cleanHtml('<iframe src="//www.youtube.com/embed/a">x</iframe>'),
    /src="https:\/\/www.youtube.com\/embed\/a"><\/iframe>$/,
  );
  for (const address of ["https://www.youtube.com.example.org/", "https://www.youtube.com@example.org/"]) {
    assert.equal(cleanHtml(`<iframe src="${address}"></iframe>`), `<a href="${address}">${address}</a>`);
  }
});

test("size and nesting are limited", () => {
  assert.match(cleanHtml("<div>".repeat(100)), /^(<div>){100}<\//);
  assert.throws(() => cleanHtml("<div>".repeat(101)), /100 deep/);
  assert.throws(() => cleanHtml("a".repeat(4_000_001)), /4,000,000/);
});

function readAsHtml(node) {
  if (node.nodeName === "#text") return node.value;
  const attributes = JSON.stringify((node.attrs ?? []).map(({ name, value }) => [name, value]));
  return `(${node.tagName ?? "root"}${attributes}${node.childNodes.map(readAsHtml).join("")})`;
}

function readAsXml(markup) {
  let tree = "";
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => (tree += `(${name}${JSON.stringify(Object.entries(attributes))}`));
  parser.on("text", (text) => (tree += text));
  parser.on("closetag", () => (tree += ")"));
  parser.write(`<root>${markup}</root>`).close();
  return tree;
}

test("HTML and XML parsers read the same safe tree from any tag soup", () => {
  const names =
    "p a b li h1 h2 pre table tr td caption col button object svg math select noscript template xmp iframe script img rt ruby plaintext";
  const name = fc.constantFrom(...names.split(" "));
  const attribute = fc.constantFrom("", ' title="\t<\n"', " onload=a", " href=javascript:a", " x:y=1", " __proto__=1");
  const piece = fc.oneof(
    fc.tuple(name, attribute).map(([tag, rest]) => `<${tag}${rest}>`),
    name.map((tag) => `</${tag}>`),
    fc.constantFrom("\n", "&#13;", "]]>", "&", "<!--", "-->", "\0", "\f", "x", '"', "\u0085"),
  );
  const property = fc.property(fc.array(piece, { maxLength: 30, size: "max" }), (pieces) => {
    const cleaned = cleanHtml(pieces.join(""));
    assert.equal(readAsXml(cleaned), readAsHtml(parseFragment(cleaned)));
    assert.doesNotMatch(cleaned, /<(script|svg|iframe)|<[^>]* (onload|href)=/);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
