import assert from "node:assert/strict";
import { test } from "node:test";
import { cleanHtml } from "./clean.ts";
import { plainText, rebaseLinks } from "./stored.ts";

const rebased = (html) => rebaseLinks(cleanHtml(html), (url) => `/blog${url}`);

test("addresses are rebased, and text that looks like one is not", () => {
  assert.equal(
    rebased('<a title="x href=" href="/a?b&c"> href="/d"</a>'),
    '<a title="x href=" href="/blog/a?b&amp;c"> href=&quot;/d&quot;</a>',
  );
  assert.equal(
    rebased('<img srcset="/a,b.png 1x,/c.png, /d.png 2x">'),
    '<img srcset="/blog/a,b.png 1x,/blog/c.png, /blog/d.png 2x"/>',
  );
});

test("plain text separates blocks, joins inline parts and unescapes once", () => {
  assert.equal(plainText(cleanHtml('<h1>a</h1><p title=">">b<b>c</b><br>&amp;lt; "d"')), 'a bc &lt; "d"');
});
