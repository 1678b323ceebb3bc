import assert from "node:assert/strict";
import { test } from "node:test";
import { parseXml } from "../../xml/read.ts";

test("an expression is refused before it could overflow the stack", () => {
  const document = parseXml("<a/>");
  assert.equal(document.evaluate(`${"(".repeat(199)}1${")".repeat(199)}`), 1);
  assert.equal(document.evaluate(`${"1+".repeat(2499)}1`), 2500);
  for (const opening of ["-", "(", "a[", "not("]) {
    assert.throws(() => document.evaluate(`${opening.repeat(200)}1`), /nests more than 200 deep/);
  }
  assert.throws(() => document.evaluate(`${"1+".repeat(2500)}1`), /more than 5000 parts/);
});
