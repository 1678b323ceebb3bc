import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { joinNames, splitNames } from "./article-form.ts";

test("names are split at commas, and survive the way to the form and back", () => {
  assert.deepEqual(splitNames(' a,, b c ,"Paris, Texas"、釣り, 12" rod'), [
    "a",
    "b c",
    "Paris, Texas",
    "釣り",
    '12" rod',
  ]);
  const name = fc.string({ unit: fc.constantFrom(...'a ,"、') }).map((text) => text.trim());
  fc.assert(
    fc.property(fc.array(name.filter(Boolean)), (names) => assert.deepEqual(splitNames(joinNames(names)), names)),
    { seed: 1 },
  );
});
