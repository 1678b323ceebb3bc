import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { key, openCache } from "../../cache/index.ts";
import { scratch } from "../../tests/support/scratch.ts";
import { earlyHit } from "./early.ts";
import { servePage, withDeclaredQuery } from "./middleware.ts";

const page = (body = "page", init = {}) =>
  new Response(body, { ...init, headers: { "content-type": "text/html; charset=utf-8", ...init.headers } });
const request = (url, init) => new Request(`http://127.0.0.1${url}`, init);

function setUp(render = () => page(), options = {}) {
  const folder = scratch();
  const cache = openCache({ folder, timeout: 60, log: assert.fail });
  const serve = (asked) => servePage(cache, asked, ["page"], async () => render(asked), options);
  const early = (url, headers = {}, method = "GET") =>
    earlyHit(cache, { method, url, header: (name) => headers[name] });
  return { cache, folder, serve, early, get: (url, init) => serve(request(url, init)) };
}

test("a miss is followed by hits with the same headers, from either reader", async () => {
  const { get, early } = setUp(() => page("Grüße", { headers: { "x-own": "1" } }));
  assert.equal(early("/"), undefined);
  const [miss, hit] = [await get("/"), await get("/")];
  assert.match(miss.headers.get("server-timing"), /^cache;desc=miss, render;dur=\d+\.\d$/);
  assert.equal(miss.headers.get("x-cache"), "miss");
  assert.equal(miss.headers.get("cache-control"), "no-cache");
  const expected = {
    ...Object.fromEntries(miss.headers),
    "x-cache": "hit",
    "server-timing": "cache;desc=hit, render;dur=0",
  };
  assert.deepEqual(Object.fromEntries(hit.headers), expected);
  assert.deepEqual(early("/").headers, expected);
  assert.equal(expected["content-length"], "7");
  assert.deepEqual([await miss.text(), await hit.text(), String(early("/").body)], ["Grüße", "Grüße", "Grüße"]);
});

test("a known ETag gets 304 until the page changes, even across a clear", async () => {
  let body = "one";
  const { get, early, cache } = setUp(() => page(body));
  const etag = (await get("/")).headers.get("etag");
  for (const known of [etag, `W/${etag}`, `"x", ${etag}`, etag.replace(/"$/, '-gzip"'), "*"]) {
    const { status, body, headers } = early("/", { "if-none-match": known });
    assert.deepEqual([status, body.length, headers.etag], [304, 0, etag]);
  }
  cache.clear();
  assert.equal((await get("/", { headers: { "if-none-match": etag } })).status, 304);
  assert.equal(await (await get("/")).text(), "one");
  body = "two";
  cache.clear();
  assert.equal((await get("/", { headers: { "if-none-match": etag } })).status, 200);
});

test("HEAD stores nothing, but is answered from the cache", async () => {
  const { get, early, cache } = setUp(({ method }) => page(method === "HEAD" ? null : "page"));
  assert.equal((await get("/", { method: "HEAD" })).headers.get("content-length"), null);
  assert.equal(cache.stats().entries, 0);
  assert.equal(await (await get("/")).text(), "page");
  const head = await get("/", { method: "HEAD" });
  assert.deepEqual([head.body, head.headers.get("content-length")], [null, "4"]);
  assert.equal(early("/", {}, "HEAD").body.length, 0);
  assert.equal(early("/", {}, "POST"), undefined);
});

for (const headers of [
  { authorization: "Basic eDp5" },
  { cookie: "skiff_session=1" },
  { cookie: "a=1;skiff_session_2=1" },
]) {
  test(`${JSON.stringify(headers)} neither reads nor fills the cache`, async () => {
    const { get, early, cache } = setUp(() => page("mine", { headers: { "cache-control": "public, max-age=60" } }));
    cache.write(key("/"), { body: "everyone's" });
    const response = await get("/", { headers });
    assert.deepEqual([await response.text(), response.headers.get("cache-control")], ["mine", "private, no-cache"]);
    assert.equal(early("/", headers), undefined);
    assert.equal(String(early("/", { cookie: "not_skiff_session=1; b=skiff_session" }).body), "everyone's");
  });
}

for (const init of [
  { status: 404 },
  { status: 206 },
  { headers: { "cache-control": "no-store" } },
  { headers: { "cache-control": "Private" } },
  { headers: { vary: "Cookie, Accept-Language" } },
  { headers: { "content-encoding": "gzip" } },
]) {
  test(`an answer with ${JSON.stringify(init)} is passed on and not stored`, async () => {
    const { get, cache } = setUp(() => page("once", init));
    const response = await get("/");
    assert.deepEqual([response.status, await response.text(), cache.stats().entries], [init.status ?? 200, "once", 0]);
  });
}

test("an answer that sets cookies keeps them all and is private", async () => {
  const { get, cache } = setUp(
    () =>
      new Response("", {
        headers: [
          ["set-cookie", "a=1"],
          ["set-cookie", "b=2"],
        ],
      }),
  );
  const { headers } = await get("/");
  assert.deepEqual(headers.getSetCookie(), ["a=1", "b=2"]);
  assert.deepEqual([headers.get("cache-control"), cache.stats().entries], ["private, no-cache", 0]);
});

test("an undeclared query key cannot get into the shared page", async () => {
  const { get, serve, early, cache } = setUp(({ url }) => page(new URL(url).search));
  assert.equal(await (await get("/?page=2&junk=1")).text(), "?page=2&junk=1");
  await get("/?page=2&utm_source=junk");
  assert.equal(cache.stats().entries, 0);

  await serve(withDeclaredQuery(request("/?junk=1&page=2&fbclid=x"), ["page"]));
  assert.equal(String(early("/?page=2&utm_source=a").body), "?page=2");
  assert.equal(early("/"), undefined);
  assert.equal((await get("/?page=2&more=junk")).headers.get("x-cache"), "hit");
  assert.equal(cache.stats().entries, 1);
});

test("a render that a clear overtakes is sent but not stored", async () => {
  const { get, cache } = setUp(() => {
    cache.clear();
    return page("old");
  });
  assert.equal(await (await get("/")).text(), "old");
  assert.equal(cache.stats().entries, 0);
});

test("notAfter shortens a page's life", async () => {
  const deadline = Date.now() + 30_000;
  const { get, cache } = setUp(undefined, { notAfter: async () => deadline });
  await get("/");
  assert.equal(cache.read(key("/")).expires, deadline);
});

test("a failed render leaves no draft", async () => {
  const { get, folder } = setUp(() => Promise.reject(new Error("broken")));
  await assert.rejects(get("/"), /broken/);
  assert.deepEqual(readdirSync(join(folder, "pages", "drafts")), []);
});

function slowly(init = {}) {
  const renders = { begun: 0, running: 0, mostAtOnce: 0 };
  const render = async () => {
    renders.begun++;
    renders.mostAtOnce = Math.max(renders.mostAtOnce, ++renders.running);
    await sleep(100);
    renders.running--;
    return page("page", init);
  };
  return { renders, ...setUp(render) };
}
const twenty = (get) => Promise.all(Array.from({ length: 20 }, () => get("/")));

test("simultaneous misses render once", async () => {
  const { get, renders } = slowly();
  for (const response of await twenty(get)) assert.equal(await response.text(), "page");
  assert.equal(renders.begun, 1);
});

test("answers that are never stored do not queue", async () => {
  const { get, renders } = slowly({ status: 404 });
  await twenty(get);
  assert.deepEqual([renders.begun, renders.mostAtOnce], [20, 18]);
});

for (const [name, lock] of [
  ["an ended process", () => `-${Date.now()}-${spawnSync("true").pid}-x`],
  ["a stuck process", () => `-${Date.now() - 10_000}-${process.pid}-x`],
  ["a process killed while making it", () => ""],
]) {
  test(`the lock of ${name} frees itself`, { timeout: 5000 }, async () => {
    const { get, renders, folder } = slowly();
    mkdirSync(join(folder, "pages/drafts"), { recursive: true });
    writeFileSync(join(folder, "pages/drafts", `${key("/")}.lock`), lock());
    await twenty(get);
    assert.equal(renders.begun, 1);
  });
}

test("a CDN may keep an anonymous page, but not past its expiry", async (t) => {
  t.mock.timers.enable({ apis: ["Date"], now: 1e12 });
  const cache = { ...setUp().cache, cdnLifetime: 45 };
  const control = async (init) =>
    (await servePage(cache, request("/", init), [], async () => page())).headers.get("cache-control");
  assert.equal(await control(), "public, max-age=0, s-maxage=45");
  t.mock.timers.tick(40_000);
  assert.equal(await control(), "public, max-age=0, s-maxage=20");
  assert.equal(await control({ headers: { cookie: "skiff_session=1" } }), "private, no-cache");
});
