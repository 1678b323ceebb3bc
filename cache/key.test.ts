import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import fc from "fast-check";
import { key } from "./key.ts";

const md5 = (text) => createHash("md5").update(text).digest("hex");

for (const [url, declared, hashed] of [
  ["/", undefined, "/"],
  ["/a?", undefined, "/a"],
  ["/a#part", undefined, "/a"],
  ["/caf%C3%A9/100%25+x", undefined, "/café/100%+x"],
  ["/caf%c3%a9", undefined, "/café"],
  ["/a%252F", undefined, "/a%2F"],
  ["/?b=2&a=1&b=1", undefined, "/?a=1&b=2&b=1"],
  ["/?utm_source=x&UTM_Medium=y&fbclid=1&gclid=2", undefined, "/"],
  ["/?other=1&page=2&fbclid=x", ["page"], "/?page=2"],
  ["/?other=1", [], "/"],
  ["/??page=2", ["page"], "/"],
  ["/?q=a%20b%26c%3Dd", ["q"], "/?q=a+b%26c%3Dd"],
]) {
  test(`${url} is stored under the MD5 of ${hashed}`, () => assert.equal(key(url, declared), md5(hashed)));
}

test("a URL that would share another's key has none", () => {
  for (const url of ["/a%2Fb", "/a%2fb", "/a%3Fpage=2", "/a\\b", "/%", "/%FF", "", "*", "http://127.0.0.1/"]) {
    assert.equal(key(url), undefined, url);
  }
});

test("a page that depends on a tracking parameter has no key, with or without it", () => {
  assert.equal(key("/?utm_source=a", ["utm_source"]), undefined);
  assert.equal(key("/", ["utm_source"]), undefined);
});

test("two URLs share a key only if path and declared values are the same", () => {
  const text = fc.string({ unit: fc.constantFrom(..."a&=+ %é#"), maxLength: 2 });
  const page = fc.record({ path: text, a: fc.array(text, { maxLength: 2 }), b: fc.array(text, { maxLength: 1 }) });
  const seen = new Map();
  for (const sample of fc.sample(page, { seed: 1, numRuns: 3000 })) {
    const pairs = [...sample.b.map((value) => ["b", value]), ...sample.a.map((value) => ["a", value])];
    const found = key(`/${encodeURIComponent(sample.path)}?${new URLSearchParams(pairs)}`, ["a", "b"]);
    const described = JSON.stringify(sample);
    assert.equal(seen.get(found) ?? described, described);
    seen.set(found, described);
  }
  assert.ok(seen.size > 1000);
});
