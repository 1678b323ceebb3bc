import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { cleanUrl, urlKey } from "./urls.ts";

test("addresses are taken as people type them", () => {
  for (const [typed, clean] of [
    [" HTTP://Example.ORG ", "http://example.org/"],
    ["www.example.org/a b", "https://www.example.org/a%20b"],
    ["example.org:8080?x", "https://example.org:8080/?x"],
    ["äsche.example.org", "https://xn--sche-koa.example.org/"],
    ["https://me:secret@example.org/", "https://example.org/"],
  ]) {
    assert.equal(cleanUrl(typed), clean);
  }
});

test("anything but http and https is no address", () => {
  const others = ["", "pike", "/a.b", "javascript:alert(1)", "ftp://example.org", "me@example.org", "https://", "1.5"];
  for (const text of [...others, "mailto:me@example.org", `https://example.org/${"é".repeat(400)}`]) {
    assert.equal(cleanUrl(text), undefined, text);
  }
});

test("a clean address stays as it is", () => {
  const texts = fc.oneof(fc.webUrl({ withQueryParameters: true, withFragments: true }), fc.string());
  const stays = (text) => [undefined, cleanUrl(cleanUrl(text) ?? "")].includes(cleanUrl(text));
  fc.assert(fc.property(texts, stays), { seed: 6 });
});

test("spellings of one address share a key, and other pages do not", () => {
  const keys = (...urls) => new Set(urls.map((url) => urlKey(cleanUrl(url)))).size;
  assert.equal(keys("example.org/a", "http://www.example.org/a/", "example.org/a/index.html?utm_source=x#top"), 1);
  assert.equal(keys("example.org?a=1&b=%c3%a4", "example.org?b=ä&a=1"), 1);
  assert.equal(keys("example.org/a", "example.org/A", "example.org/a?p=1", "example.org/a#/b", "example.org:81/a"), 5);
});
