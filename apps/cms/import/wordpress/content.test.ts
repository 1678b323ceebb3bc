import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { contentHtml } from "./content.ts";

const picture = { url: "/a.jpg", file: "", parentId: "1", order: 0, alt: 'A "pike"', caption: "Big" };
const figure =
  '<figure><a href="/a.jpg"><img src="/a.jpg" alt="A &quot;pike&quot;"></a><figcaption>Big</figcaption></figure>';

function convert(text) {
  const warnings = [];
  const html = contentHtml(text, {
    id: "1",
    attachments: new Map([["5", picture]]),
    warn: (one) => warnings.push(one),
  });
  return { html, warnings };
}

for (const [name, text, expected] of [
  ["paragraphs and breaks", "a\r\nb\r\n\r\nc<br />\nd", "<p>a<br>b</p><p>c<br>d</p>"],
  ["blocks", "a\n<h2>b</h2>\nc<ul>\n<li>d</li>\n</ul>", "<p>a</p><h2>b</h2><p>c</p><ul><li>d</li></ul>"],
  ["a quotation", "<blockquote>a\n\nb</blockquote>", "<blockquote><p>a</p><p>b</p></blockquote>"],
  ["a tag over two lines", '<a\nhref="x">a</a>', '<p><a href="x">a</a></p>'],
  ["the more mark", "a\n\n<!--more-->\n\nb", "<p>a</p><p>b</p>"],
  ["block comments", '<!-- wp:paragraph {"a":1} -->\n<p>a</p>\n<!-- /wp:paragraph -->', "<p>a</p>"],
  [
    "a caption",
    '[caption align="alignleft"]<img src="a"> A <b>b</b>[/caption]c',
    '<figure class="alignleft"><img src="a"><figcaption>A <b>b</b></figcaption></figure><p>c</p>',
  ],
  [
    "an old caption",
    '[caption caption="A b"]<img src="a">[/caption]',
    '<figure><img src="a"><figcaption>A b</figcaption></figure>',
  ],
  ["a gallery of the post's pictures", "[gallery]", `<div class="gallery">${figure}</div>`],
  ["a gallery by ids", '[gallery ids="5"]', `<div class="gallery">${figure}</div>`],
  ["an escaped shortcode", "[[gallery]] [see below]", "<p>[gallery] [see below]</p>"],
  ["a listing", '[code lang="c"]a<b[0][/code]', '<pre><code class="language-c">a&lt;b[0]</code></pre>'],
  [
    "a lone address",
    "http://a.example/?a&b",
    '<p><a href="http://a.example/?a&amp;b">http://a.example/?a&amp;b</a></p>',
  ],
]) {
  test(`converts ${name}`, () => {
    const { html, warnings } = convert(text);
    assert.deepEqual([html.replaceAll("\n", ""), warnings], [expected, []]);
  });
}

test("a video on its own line becomes a player", () => {
  assert.match(convert("a\n\nhttps://youtu.be/abcdefghijk\n").html, /<iframe src="https:[^"]*\/embed\/abcdefghijk"/);
});

test("what cannot be converted is reported", () => {
  const { html, warnings } = convert('[poll id="1"] [contact-form] <!-- wp:archives /--> [gallery ids="5,6"]');
  assert.match(html, /\[poll id="1"\]/);
  assert.match(warnings.join("\n"), /blocks: archives.*not in the export: 6.*\[poll\], \[contact-form\]/s);
});

test("preformatted text comes through untouched, whatever is around it", () => {
  const pieces = fc.constantFrom(
    "a",
    "\n",
    "\n\n\n",
    "[gallery]",
    "<p>",
    "</div>",
    "$&",
    "http://a.example/",
    "[x y=1]",
  );
  const text = fc.array(pieces).map((parts) => parts.join(""));
  fc.assert(
    fc.property(text, text, text, (before, inside, after) =>
      convert(`${before}<pre>${inside}</pre>${after}`).html.includes(`<pre>${inside}</pre>`),
    ),
    { seed: 7 },
  );
});
