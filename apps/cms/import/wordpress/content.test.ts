import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { withFootnotes, withReusedBlocks } from "./blocks.ts";
import { contentHtml, teaserOf } from "./content.ts";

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
    "a listing as typed",
    "[PHP]\n<?php $a[php_x] &amp;\n[/PHP]",
    '<pre><code class="language-php">&lt;?php $a[php_x] &amp;amp;</code></pre>',
  ],
  ["an escaped listing", "[code=html]&lt;b&gt;[/code]", '<pre><code class="language-html">&lt;b&gt;</code></pre>'],
  ["a listing within pre", "<pre>[c]a[count]<b[/c]</pre>", '<pre><code class="language-c">a[count]&lt;b</code></pre>'],
  [
    "WP-Syntax",
    '<pre lang="html"><b>a</b></pre>',
    '<pre><code class="language-html">&lt;b&gt;a&lt;/b&gt;</code></pre>',
  ],
  [
    "brackets in pre",
    "<pre><code>#include <a.h> <b>L<A></b></code></pre>",
    "<pre><code>#include &lt;a.h> <b>L&lt;A></b></code></pre>",
  ],
  ["brackets in code", "<code>x<y</code> <code><div></code>", "<p><code>x&lt;y</code> <code>&lt;div></code></p>"],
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

test("a video may be named by its id", () => {
  for (const text of ["[vimeo 12345]", "[vimeo 12345 w=500]", '[vimeo id="12345"]', "[vimeo]12345[/vimeo]"]) {
    assert.match(convert(text).html, /^<p><iframe src="https:\/\/player.vimeo.com\/video\/12345"[^[]*$/, text);
  }
  assert.match(convert("[youtube abcdefghijk]").html, /\/embed\/abcdefghijk"/);
});

test("the paragraphs before the more mark are the teaser", () => {
  assert.equal(teaserOf("<h2>A</h2>b &amp; <i>c</i>\n\nd<!--more Read on-->e", {}), "b & c d");
  assert.equal(teaserOf("a", {}), "");
});

const reference = (id) => `<!-- wp:block {"ref":${id}} /-->`;

test("reusable blocks are put in, also within each other, but not without end", () => {
  const blocks = new Map([
    ["1", `a${reference(2)}`],
    ["2", `b${reference(1)}`],
  ]);
  const { html, warnings } = convert(withReusedBlocks(reference(1) + reference(3), blocks));
  assert.deepEqual(
    [html, warnings],
    ["<p>a</p>\n\n<p>b</p>", ["The export holds no content for these blocks: block."]],
  );
  const swelling = new Map([1, 2, 3, 4, 5].map((id) => [`${id}`, reference(id + 1).repeat(100)]));
  assert.throws(() => withReusedBlocks(reference(1), swelling), /over 4,000,000/);
});

test("footnotes are listed, and unreadable ones leave the block to be reported", () => {
  const block = "<!-- wp:footnotes /-->";
  assert.equal(
    withFootnotes(block, '[{"id":"f1","content":"<em>$&</em>"}]'),
    '<section class="footnotes"><ol><li id="f1"><em>$&</em> <a href="#f1-link">\u21a9\ufe0e</a></li></ol></section>',
  );
  assert.deepEqual([withFootnotes(block, "[{"), withFootnotes(block, "[1]")], [block, block]);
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
