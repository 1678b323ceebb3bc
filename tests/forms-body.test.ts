import assert from "node:assert/strict";
import { mkdirSync, readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import fc from "fast-check";
import { Hono } from "hono";
import { branch, createApp, expose, mount } from "../framework/index.ts";
import { scratch } from "./support/scratch.ts";

const temporary = scratch();
process.env.TMPDIR = temporary;
const spooled = () => readdirSync(temporary).filter((name) => name.startsWith("skiff-upload-"));

const urlencoded = "application/x-www-form-urlencoded";
const multipart = "multipart/form-data; boundary=b";
const part = (name, content, file) =>
  `--b\r\nContent-Disposition: form-data; name="${name}"${file === undefined ? "" : `; filename="${file}"`}\r\n\r\n${content}\r\n`;

function post(body, { type, limits, headers, use = (entries) => Response.json(entries) } = {}) {
  const index = expose({ methods: ["POST"] }, async (call) => use([...(await call.body(limits))]));
  const init = { method: "POST", body, duplex: "half", headers: { ...(type && { "content-type": type }), ...headers } };
  return createApp({ index }).request("/", init);
}

function formData(entries) {
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  return data;
}

function inPieces(text, size) {
  const bytes = Buffer.from(text);
  const count = Math.ceil(bytes.length / size);
  return ReadableStream.from(Array.from({ length: count }, (_, at) => bytes.subarray(at * size, (at + 1) * size)));
}

describe("bodies", () => {
  test("any text arrives as it was sent, however the body is cut up", async () => {
    const texts = fc.array(fc.string({ unit: "grapheme" }), { maxLength: 4 });
    const arrives = async (values, size) => {
      const sent = values.map((value) => ["__proto__", value]);
      const parts = `${sent.map(([name, value]) => part(name, value)).join("")}--b--\r\n`;
      assert.deepEqual(await (await post(inPieces(parts, size), { type: multipart })).json(), sent);
      const query = String(new URLSearchParams(sent));
      assert.deepEqual(await (await post(inPieces(query, size), { type: urlencoded })).json(), sent);
    };
    await fc.assert(fc.asyncProperty(texts, fc.integer({ min: 1, max: 90 }), arrives), { seed: 1, numRuns: 60 });
  });

  test("reads what programs send: bare keys, stray signs, raw UTF-8, a declared charset, nothing", async () => {
    const read = async (body, type) => (await (await post(body, { type })).json()).flat();
    assert.deepEqual(await read("a&&b=5%+%2=&c=é", urlencoded), ["a", "", "b", "5% %2=", "c", "é"]);
    assert.deepEqual(await read("a=%E9", `${urlencoded}; charset=ISO-8859-1`), ["a", "é"]);
    assert.deepEqual(await read(undefined), []);
    assert.match(await (await post("a=%E9", { type: urlencoded })).text(), /Send it as UTF-8/);
    assert.equal((await post("{}", { type: "application/json" })).status, 415);
  });

  test("a broken multipart body is a 400", async () => {
    for (const body of ["", "junk", part("a", "1"), part("a", "1", "a.txt"), "--b\r\nContent-Dis"]) {
      assert.equal((await post(body, { type: multipart })).status, 400, body);
    }
    assert.equal((await post("--b--", { type: "multipart/form-data" })).status, 400);
  });

  test("an empty file input is no file, an empty file is one, and a name loses its folder", async () => {
    const body = `${part("a", "", "")}${part("b", "", "leer.txt")}${part("c", "x", "../日本 %22x%22.txt")}--b--`;
    const use = (entries) => Response.json(entries.map(([name, file]) => [name, file.name, file.size]));
    assert.deepEqual(await (await post(body, { type: multipart, use, limits: { maxFiles: 2 } })).json(), [
      ["b", "leer.txt", 0],
      ["c", '日本 "x".txt', 1],
    ]);
  });

  test("stops reading as soon as a limit is passed", async () => {
    const cases = [
      [/at most 2 MB/, urlencoded, "", "x", {}, 0, { "content-length": "3000000" }],
      [/at most 10 B/, urlencoded, "a=", "xxxx", { maxBytes: 10 }, 4],
      [/at most 3 fields/, urlencoded, "a=1", "&a=1", { maxFields: 3 }, 4],
      [/at most 3 fields/, multipart, part("a", "1"), part("a", "1"), { maxFields: 3 }, 5],
      [/Too many files/, multipart, part("a", "1", "f"), part("a", "1", "f"), { maxFiles: 2 }, 4],
      [/"f" is larger than 1 KB/, multipart, part("a", "", "f"), "x".repeat(600), { maxFileBytes: 1024 }, 4],
    ];
    for (const [message, type, first, next, limits, mostReads, headers] of cases) {
      let reads = 0;
      const pull = (controller) => controller.enqueue(Buffer.from(reads++ ? next : first));
      const response = await post(new ReadableStream({ pull }, { highWaterMark: 0 }), { type, limits, headers });
      assert.equal(response.status, 413);
      assert.match(await response.text(), message);
      assert.ok(reads <= mostReads, `${message} after ${reads} reads`);
    }
  });

  test("takes exactly the limit", async () => {
    assert.equal((await post("a=1&b=2", { type: urlencoded, limits: { maxBytes: 7, maxFields: 2 } })).status, 200);
    const limits = { maxFields: 1, maxFiles: 1, maxFileBytes: 3 };
    assert.equal(
      (await post(`${part("a", "1")}${part("f", "123", "f")}--b--`, { type: multipart, limits })).status,
      200,
    );
  });

  test("a million Japanese characters fit a raised limit", async () => {
    const sent = [["text", "語".repeat(1_000_000)]];
    const use = ([[, text]]) => String(text === sent[0][1]);
    for (const body of [new URLSearchParams(sent), formData(sent)]) {
      assert.equal((await post(body)).status, 413);
      assert.equal(await (await post(body, { use, limits: { maxBytes: 10 * 1024 * 1024 } })).text(), "true");
    }
  });

  test("a large upload is on disk while it is handled, and gone afterwards whatever happens", async (t) => {
    t.mock.method(console, "error", () => {});
    const stale = join(temporary, "skiff-upload-stale");
    mkdirSync(stale);
    utimesSync(stale, 0, 0);
    const bytes = Buffer.alloc(3_000_001, "0123456\r\n--");
    const body = `${part("f", bytes, "big.bin")}--b--`;
    const send = (text, use, maxFileBytes = 4e6) =>
      post(inPieces(text, 65536), { type: multipart, limits: { maxFileBytes }, use });
    const use = async ([[, file]]) => `${spooled().length} ${bytes.equals(Buffer.from(await file.arrayBuffer()))}`;
    assert.equal(await (await send(body, use)).text(), "1 true");
    assert.equal((await send(body, () => assert.fail())).status, 500);
    assert.equal((await send(body, use, 2e6)).status, 413);
    assert.equal((await send(body.slice(0, -100), use)).status, 400);
    assert.deepEqual(spooled(), []);
  });
});

describe("cross-site requests", () => {
  const done = () => "done";
  const root = {
    form: expose({ methods: ["GET", "POST", "DELETE"] }, done),
    hook: expose({ methods: ["POST"], crossSite: true }, done),
    guarded: branch({ use: [async (context) => context.text("middleware ran")] }),
    closed: mount(new Hono().post("/", (context) => context.text("done"))),
    open: mount(
      new Hono().post("/", (context) => context.text("done")),
      { crossSite: true },
    ),
  };
  const app = createApp(root, { url: "https://blog.example.org/" });
  const status = async (path, headers, method = "POST") =>
    (await app.request(`http://alias.example.org${path}`, { method, headers })).status;

  test("the site's own pages and programs pass", async () => {
    const origins = ["https://blog.example.org", "http://alias.example.org", "https://alias.example.org"];
    const sources = ["same-origin", "none"].map((site) => ({ "sec-fetch-site": site, origin: "null" }));
    for (const headers of [{}, ...sources, ...origins.map((origin) => ({ origin }))]) {
      assert.equal(await status("/form", headers), 200, JSON.stringify(headers));
    }
  });

  test("others are refused before any middleware, unless the handler opts out", async () => {
    const origins = ["null", "https://shop.example.org", "http://blog.example.org", "http://alias.example.org:81"];
    const sources = ["cross-site", "same-site"].map((site) => ({ "sec-fetch-site": site }));
    for (const headers of [...sources, ...origins.map((origin) => ({ origin }))]) {
      for (const path of ["/form", "/guarded", "/closed"]) assert.equal(await status(path, headers), 403);
      for (const path of ["/hook", "/open"]) assert.equal(await status(path, headers), 200);
      assert.deepEqual([await status("/form", headers, "DELETE"), await status("/form", headers, "GET")], [403, 200]);
    }
  });
});
