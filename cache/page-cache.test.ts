import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { scratch } from "../tests/support/scratch.ts";
import { key, openCache } from "./index.ts";

const home = key("/");
const html = (body) => ({ body, headers: { "Content-Type": "text/html; charset=utf-8" } });
const text = (page) => page && Buffer.from(page.body).toString();
const filesIn = (folder) => readdirSync(folder, { recursive: true }).length;

function setUp(options = {}) {
  const folder = options.folder ?? join(scratch(), "cache");
  const logged = [];
  const cache = openCache({ folder, timeout: 60, log: (line) => logged.push(line), ...options });
  return { cache, folder, logged, file: (extension) => join(folder, "pages", `${home}.${extension}`) };
}

test("a page comes back as stored, and its body is a plain file", () => {
  const { cache, file, logged } = setUp();
  assert.equal(cache.read(home), undefined);
  assert.equal(cache.write(home, html("Grüße")), true);
  assert.equal(text(cache.read(home)), "Grüße");
  assert.deepEqual(cache.read(home).headers, { "content-type": "text/html; charset=utf-8" });
  assert.equal(readFileSync(file("html"), "utf8"), "Grüße");
  assert.deepEqual(logged, []);
});

test("a page of another type replaces the old body file", () => {
  const { cache, file } = setUp();
  cache.write(home, html("old"));
  cache.write(home, { body: Uint8Array.of(0, 255), headers: { "content-type": "text/html; charset=latin1" } });
  assert.deepEqual([...cache.read(home).body], [0, 255]);
  assert.deepEqual([existsSync(file("html")), existsSync(file("bin"))], [false, true]);
});

test("a page lives until the timeout or its own expiry, whichever is first", (t) => {
  t.mock.timers.enable({ apis: ["Date"], now: 1e12 });
  const { cache, folder } = setUp();
  cache.write(home, { ...html("late"), expires: 2e12 });
  cache.write(key("/soon"), { ...html("soon"), expires: 1e12 + 5000 });
  assert.equal(cache.write(key("/past"), { ...html("past"), expires: 1e12 }), false);
  t.mock.timers.tick(5000);
  assert.equal(cache.read(key("/soon")), undefined);
  assert.equal(cache.read(home).expires, 1e12 + 60_000);
  assert.equal(setUp({ folder, timeout: 5 }).cache.read(home), undefined, "a lowered timeout holds at once");
  t.mock.timers.tick(55_000);
  assert.equal(cache.read(home), undefined);
});

test("timeout 0 reads and stores nothing, but still clears", () => {
  const { cache, folder } = setUp();
  const off = setUp({ folder, timeout: 0 }).cache;
  cache.write(home, html("a"));
  assert.equal(off.read(home), undefined);
  assert.equal(off.write(key("/b"), html("b")), false);
  off.clear();
  assert.equal(cache.read(home), undefined);
});

test("bad options and keys are refused by name", () => {
  assert.throws(() => setUp({ timeout: "60" }), /timeout must be a number.*string 60/);
  assert.throws(() => setUp({ maxEntries: 0 }), /maxEntries/);
  for (const use of ["read", "begin", "purge"]) assert.throws(() => setUp().cache[use]("../x"), /key\(url\)/);
  assert.equal(setUp().cache.write(undefined, html("a")), false);
});

test("no order of drafts, purges, clears and holds stores a page from before a change", () => {
  const step = fc.tuple(
    fc.constantFrom("begin", "begin", "store", "store", "abandon", "purge", "clear", "hold", "release"),
    fc.constantFrom(home, key("/b")),
  );
  const { cache, logged } = setUp();
  fc.assert(
    fc.property(fc.array(step, { minLength: 10, maxLength: 30 }), (steps) => {
      const [drafts, holds, expected] = [[], [], new Map()];
      const spoil = (only) => {
        for (const draft of drafts) if (!only || draft.key === only) draft.valid = false;
        only ? expected.delete(only) : expected.clear();
      };
      cache.clear();
      for (const [index, [action, key]] of steps.entries()) {
        if (action === "begin") drafts.push({ key, handle: cache.begin(key), valid: holds.length === 0 });
        if (action === "abandon") drafts.pop()?.handle.abandon();
        if (action === "store" && drafts.length > 0) {
          const draft = drafts.shift();
          assert.equal(draft.handle.store(html(`v${index}`)), draft.valid);
          if (draft.valid) expected.set(draft.key, `v${index}`);
        }
        if (action === "purge") spoil(key, cache.purge(key));
        if (action === "clear") spoil(cache.clear());
        if (action === "hold") spoil(undefined, holds.push(cache.hold()));
        if (action === "release" && holds.length > 0) spoil(holds.pop().release());
        assert.equal(text(cache.read(key)), expected.get(key));
      }
      for (const hold of holds) hold.release();
    }),
    { seed: 1, numRuns: 80 },
  );
  assert.deepEqual(logged, []);
});

test("a hold lapses after ten seconds, and a late release clears what was stored since", (t) => {
  t.mock.timers.enable({ apis: ["Date"], now: 1e12 });
  const { cache } = setUp();
  const hold = cache.hold();
  t.mock.timers.tick(10_000);
  assert.equal(cache.write(home, html("a")), false);
  t.mock.timers.tick(1);
  assert.equal(cache.write(home, html("a")), true);
  hold.release();
  assert.equal(cache.read(home), undefined);
});

for (const [name, extension, damage] of [
  ["a shortened body", "html", (content) => content.slice(0, 2)],
  ["a changed body of the same length", "html", (content) => content.toUpperCase()],
  ["empty metadata", "meta", () => ""],
  ["changed metadata that is still JSON", "meta", (content) => content.replace("utf-8", "utf-7")],
]) {
  test(`${name} is a logged miss, and the next store mends it`, () => {
    const { cache, file, logged } = setUp();
    cache.write(home, html("whole"));
    writeFileSync(file(extension), damage(readFileSync(file(extension), "utf8")));
    utimesSync(file(extension), new Date(), new Date(Date.now() + 1000));
    assert.equal(cache.read(home), undefined);
    assert.match(logged.join(), new RegExp(`${home}.${extension} is damaged`));
    cache.write(home, html("mended"));
    assert.equal(text(cache.read(home)), "mended");
  });
}

test("the folder may be deleted at any time", () => {
  const { cache, folder, logged } = setUp();
  const draft = cache.begin(home);
  rmSync(folder, { recursive: true });
  assert.equal(draft.store(html("a")), false);
  cache.purge(home);
  cache.clear();
  assert.equal(cache.stats().entries, 0);
  assert.equal(cache.write(home, html("a")), true);
  assert.deepEqual(logged, []);
});

test("a file where the folder should be breaks nothing, and the log names it", () => {
  const { cache, folder, logged } = setUp();
  writeFileSync(folder, "");
  assert.equal(cache.write(home, html("a")), false);
  assert.match(logged[0], /could not store a page: ENOTDIR.*cache/);
  assert.equal(cache.read(home), undefined);
  cache.purge(home);
  cache.hold().release();
});

test("a crawler never takes the cache past either bound, and the newest page stays", () => {
  for (const bounds of [{ maxEntries: 1 }, { maxEntries: 20 }, { maxBytes: 20_000 }, { maxBytes: 5000 }]) {
    const { cache, folder } = setUp(bounds);
    let most = 0;
    for (const [index, size] of fc.sample(fc.nat(5000), { seed: 1, numRuns: 100 }).entries()) {
      assert.equal(cache.write(key(`/${index}`), html("x".repeat(size))), true);
      assert.equal(cache.read(key(`/${index}`)).body.length, size);
      const { entries, bytes, maxEntries, maxBytes } = cache.stats();
      assert.ok(entries <= maxEntries && bytes <= maxBytes, JSON.stringify(cache.stats()));
      most = Math.max(most, entries / maxEntries, bytes / maxBytes);
    }
    assert.ok(most > 0.9, "the room is used");
    assert.equal(filesIn(folder), 2 * cache.stats().entries + 4);
  }
});

test("a page larger than the whole cache evicts nothing", () => {
  const { cache, logged } = setUp({ maxBytes: 10 });
  cache.write(home, html("small"));
  assert.equal(cache.write(key("/big"), html("x".repeat(11))), false);
  assert.equal(text(cache.read(home)), "small");
  assert.match(logged[0], /11 bytes exceed maxBytes, 10/);
});

test("clear deletes a bounded number of files, and later stores delete the rest", () => {
  const { cache, folder } = setUp();
  for (let index = 0; index < 150; index++) cache.write(key(`/${index}`), html("a"));
  cache.clear();
  assert.equal(cache.stats().entries, 0);
  assert.ok(filesIn(folder) > 150);
  for (let round = 0; round < 15; round++) cache.write(home, html("a"));
  assert.deepEqual(readdirSync(folder), ["pages"]);
});

test("files take the folder's mode, not the umask", (t) => {
  const { cache, folder, file } = setUp();
  const umask = process.umask(0o077);
  t.after(() => process.umask(umask));
  cache.write(home, html("a"));
  assert.equal(statSync(join(folder, "pages")).mode & 0o777, 0o755);
  assert.equal(statSync(file("html")).mode & 0o777, 0o644);
});

test("a static file lasts until a clear, and one begun before a clear is not written", () => {
  const webRoot = scratch();
  const cache = openCache({ folder: join(webRoot, "cache"), timeout: 0 });
  const late = cache.beginFile("/late.xml");
  assert.equal(cache.beginFile("/a/feed.xml").store({ body: "new" }), true);
  assert.equal(readFileSync(join(webRoot, "a/feed.xml"), "utf8"), "new");
  cache.clear();
  assert.equal(late.store({ body: "old" }), false);
  for (const path of ["/../out.xml", "/.htaccess"]) assert.equal(cache.beginFile(path).store({ body: "" }), false);
  assert.deepEqual(readdirSync(webRoot), ["cache"]);
});
