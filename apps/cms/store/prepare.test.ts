import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { article } from "../../../tests/support/blog.ts";

test("a summary is the opening paragraphs, unless the author wrote one", () => {
  const source = "# Head\n\n```\ncode\n```\n\nFish & *chips*.[^1]\n\n[^1]: Salted.";
  assert.equal(article({ source }).summary, "Fish & chips.");
  assert.equal(article({ source, excerpt: " Mine,\nall <mine>. " }).summary, "Mine, all <mine>.");
  assert.equal(article({ source: "- only\n- a list" }).summary, "only a list");
});

test("a long summary ends between words, or between letters where there are no spaces", () => {
  assert.match(article({ source: "word ".repeat(200) }).summary, /^(word )+word…$/);
  const letters = fc.array(fc.constantFrom("語", "𠮷", "மி"), { minLength: 300, maxLength: 400 });
  fc.assert(
    fc.property(letters, (text) => {
      assert.match(article({ source: text.join("") }).summary, /^(語|𠮷|மி){130,280}…$/u);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test("input past a limit is refused with its cause", () => {
  for (const [changes, message] of [
    [{ title: "x".repeat(1001) }, /title .* over 1000 characters/],
    [{ tags: ["x".repeat(91)] }, /tag .* over 90 characters/],
    [{ tags: Array(201).fill("x") }, /at most 200 tag names/],
    [{ publishedAt: Number.NaN }, /years 1000 and 9999/],
    [{ publishedAt: Date.UTC(10000, 0) }, /years 1000 and 9999/],
    [{ utcOffset: 1440 }, /offset/],
    [{ excerpt: "x".repeat(16_000_001) }, /over 16 MB/],
  ]) {
    assert.throws(() => article(changes), message);
  }
});

test("no NUL reaches the database", () => {
  const text = "a\0b";
  const prepared = article({ title: text, source: text, excerpt: text, author: text, tags: [text] });
  assert.doesNotMatch(JSON.stringify(prepared), /\\u0000/);
});
