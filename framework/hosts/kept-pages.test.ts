import assert from "node:assert/strict";
import { join } from "node:path";
import { type TestContext, test } from "node:test";
import { key, openCache } from "../../cache/index.ts";
import { scratch } from "../../tests/support/scratch.ts";
import { keptPages } from "./kept-pages.ts";

/** A server that has read one page, `age` milliseconds after another writer stored it. */
function serverAfter(t: TestContext, age: number) {
  const publicFolder = scratch();
  const open = (timeout = 600) => openCache({ folder: join(publicFolder, "cache"), timeout });
  const site = { publicFolder, cache: open(), config: { url: "http://127.0.0.1/blog", trustedProxies: [] } };
  const other = open();
  other.write(key("/blog/a"), { body: "old" });
  const now = Date.now();
  const clock = t.mock.method(Date, "now", () => now + age);
  const reads = t.mock.method(site.cache, "read").mock;
  const find = keptPages(site);
  const text = (target = "/a") => find(target)?.body.toString();
  assert.equal(text(), "old");
  return { site, open, other, text, reads, clock };
}

test("a page is read once, unless it is too young to be told from its successor", (t) => {
  for (const [age, count] of [
    [5000, 1],
    [0, 2],
  ]) {
    const { text, reads, clock } = serverAfter(t, age);
    assert.equal(text(), "old");
    assert.equal(reads.callCount(), count);
    clock.mock.restore();
  }
});

for (const [what, change, expected] of [
  ["a purge", ({ other }) => other.purge(key("/blog/a")), undefined],
  ["a clear", ({ other }) => other.clear(), undefined],
  ["a new version", ({ other }) => other.write(key("/blog/a"), { body: "new" }), "new"],
  ["turning the cache off", ({ site, open }) => Object.assign(site, { cache: open(0) }), undefined],
  ["the timeout", ({ clock }) => clock.mock.mockImplementation(() => Number.MAX_SAFE_INTEGER), undefined],
] as const) {
  test(`a kept page gives way to ${what} at once`, (t) => {
    const server = serverAfter(t, 5000);
    change(server);
    assert.equal(server.text(), expected);
  });
}

test("endless spellings of one address do not fill the memory", (t) => {
  const { text, reads } = serverAfter(t, 5000);
  for (let n = 0; n < 1100; n++) assert.equal(text(`/a?utm_id=${n}${"x".repeat(15_000)}`), "old");
  reads.resetCalls();
  text();
  assert.equal(reads.callCount(), 1);
});

test("a kept page holds on to no more memory than its own", (t) => {
  const find = keptPages(serverAfter(t, 5000).site);
  find("/a");
  assert.equal(find("/a").body.buffer.byteLength, 3);
});
