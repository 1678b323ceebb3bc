import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { MultiDict } from "./multidict.ts";

test("every kind of source reads the same", () => {
  const form = new FormData();
  for (const [name, value] of new URLSearchParams("a=1&a=2&b=")) form.append(name, value);
  for (const source of [form, new URLSearchParams("a=1&a=2&b="), { a: ["1", "2"], b: "", c: undefined }]) {
    const fields = new MultiDict(source);
    assert.deepEqual([fields.get("a"), fields.getlist("a"), fields.getlist("b")], ["1", ["1", "2"], [""]]);
    assert.deepEqual([fields.has("b"), fields.has("c"), fields.has("toString")], [true, false, false]);
    assert.deepEqual([fields.get("c"), fields.getlist("c")], [undefined, []]);
  }
});

test("agrees with URLSearchParams on any pairs", () => {
  const name = fc.constantFrom("a", "b", "__proto__", "constructor", "");
  const agrees = (pairs, wanted) =>
    assert.deepEqual(new MultiDict(pairs).getlist(wanted), new URLSearchParams(pairs).getAll(wanted));
  fc.assert(fc.property(fc.array(fc.tuple(name, fc.string())), name, agrees), { seed: 1 });
});
