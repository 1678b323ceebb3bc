import assert from "node:assert/strict";
import { test } from "node:test";
import { plainText } from "../html/stored.ts";
import { renderMarkdown } from "./render.ts";

const ids = (text) => [...renderMarkdown(text).matchAll(/ id="(.*?)"/g)].map(([, id]) => id);

test("tables, task lists, strikethrough and bare links", () => {
  assert.match(renderMarkdown("| a |\n| -: |\n| 1 |"), /<td align="right">1<\/td>/);
  assert.match(renderMarkdown("- [x] a"), /<li><input type="checkbox" aria-label="Done" checked="" disabled=""\/> a/);
  assert.equal(
    renderMarkdown("~~a~~ www.example.org"),
    '<p><del>a</del> <a href="http://www.example.org">www.example.org</a></p>\n',
  );
});

test("headings get unique anchors in their own script", () => {
  assert.deepEqual(
    ids("# What's in `1.0`?\n# Привет\n# Привет\n# Привет 1\n# தமிழ் மொழி\n# 🎣\n# A & B\n# Caf&eacute;\n# C {#own}"),
    [...["whats-in-10", "привет", "привет-1", "привет-1-1", "தமிழ்-மொழி", "section", "a--b", "café", "own"]],
  );
});

test("footnotes link both ways, and nothing carries over to the next text", () => {
  const text = "a[^n] b[^м]\n\n[^n]: *note*\n[^м]: other";
  const html = renderMarkdown(text);
  const targets = [...html.matchAll(/href="#(.*?)"/g)].map(([, id]) => id);
  assert.equal(targets.length, 4);
  for (const target of targets) assert.ok(ids(text).includes(target), target);
  assert.match(plainText(html), /^a b Footnotes note/);
  assert.equal(renderMarkdown("a[^n]"), "<p>a[^n]</p>\n");
});

test("code is highlighted by the first word of its info string, and keeps its text", () => {
  for (const info of ["rust", "rust,ignore", "Rust=", "rs {linenos=true}", "{.rust}"]) {
    const html = renderMarkdown(`\`\`\`${info}\nfn a<T>(b: &T) {}\n\`\`\``);
    assert.match(html, /<span class="hljs-keyword">fn<\/span>/);
    assert.equal(plainText(html), "fn a<T>(b: &T) {}");
  }
  assert.equal(
    renderMarkdown('```odd"x\n\n<b>&amp;\n```'),
    '<pre><code class="language-odd">\n&lt;b&gt;&amp;amp;\n</code></pre>\n',
  );
  assert.match(renderMarkdown("```constructor\na\n```"), />a\n</);
});

test("inline HTML is sanitised, and what only looks like a tag stays text", () => {
  assert.equal(
    plainText(renderMarkdown("The <title> and <script> tags.\n\nMore.")),
    "The <title> and <script> tags. More.",
  );
  assert.equal(
    renderMarkdown("Vec<T> <kbd onclick=a>k</kbd> [a](javascript:b)"),
    "<p>Vec&lt;T&gt; <kbd>k</kbd> <a>a</a></p>\n",
  );
});

test("size and nesting are limited", () => {
  assert.match(renderMarkdown(`${">".repeat(32)} a`), /<p>a/);
  for (const text of [`${">".repeat(33)} a`, `${"- ".repeat(5000)}a`, `${"**a ".repeat(50)}b${" a**".repeat(50)}`]) {
    assert.throws(() => renderMarkdown(text), /32 deep. Use fewer levels.$/);
  }
  assert.throws(() => renderMarkdown(`${"> ".repeat(400_000)}a`), /4,000,000 characters, counted at each level/);
  assert.throws(() => renderMarkdown("a".repeat(1_000_001)), /1,000,000/);
});

test("a repeated footnote's ways back are named by the number they show", () => {
  assert.match(renderMarkdown("a[^n] b[^n]\n\n[^n]: note"), /aria-label="Back to reference n, 2"/);
});

test("code with an overlong word is not highlighted", () => {
  const withWord = (length) => renderMarkdown(`\`\`\`js\nlet ${"a".repeat(length)}\n\`\`\``);
  assert.match(withWord(1000), /<span/);
  assert.doesNotMatch(withWord(1001), /<span/);
});
