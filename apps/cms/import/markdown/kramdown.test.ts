import assert from "node:assert/strict";
import { test } from "node:test";
import { convertKramdown } from "./kramdown.ts";

test("a long inline element stays as it is, and is reported", () => {
  const text = '<p markdown="span">_g_ **f** '.repeat(1000);
  assert.deepEqual(convertKramdown(text), { text, dropped: [], left: ["Markdown in long or deeply nested HTML"] });
  assert.deepEqual(convertKramdown('<p markdown="span">_g_</p>'), { text: "<p><em>g</em></p>", dropped: [], left: [] });
});
