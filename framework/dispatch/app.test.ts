import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import fc from "fast-check";
import { Hono } from "hono";
import { basicAuth } from "hono/basic-auth";
import { setCookie } from "hono/cookie";
import { secureHeaders } from "hono/secure-headers";
import { z as classic } from "zod";
import * as z from "zod/mini";
import { openCache } from "../../cache/index.ts";
import { scratch } from "../../tests/support/scratch.ts";
import { branch, byMethod, createApp, expose, files, HttpError, lazy, mount, redirect } from "../index.ts";

const Id = z.coerce.number().check(z.int(), z.minimum(0));
const json = (value) => Response.json(value);
const mark = (name) => async (context, next) => {
  await next();
  context.header("x-trail", name, { append: true });
};

class Shelf {
  secret = "hidden";
  books = ["Walden"];
  index = expose(() => `shelf of ${this.books.length}`);
  get trap() {
    throw new Error("a getter ran");
  }
  burn() {
    return "burnt";
  }
}

const folder = scratch();
mkdirSync(join(folder, "static"));
writeFileSync(join(folder, "static", "é 1.css"), "0123456789");
writeFileSync(join(folder, "static", ".secret"), "no");
writeFileSync(join(folder, "outside.txt"), "no");

const root = {
  index: expose(() => "home"),
  "feed.xml": expose(() => "feed"),
  default: expose({ path: [Id, z.optional(Id)] }, ({ path }) => json(path)),
  echo: expose({ path: [z.string()] }, ({ path: [text] }) => text),
  classic: expose({ path: [classic.coerce.string()] }, ({ path }) => json(path)),
  search: expose(
    { query: z.object({ page: z._default(Id, 1), q: z.optional(z.string()), tag: z.array(z.string()) }) },
    ({ query, params }) => json({ query, all: params.getlist("q") }),
  ),
  shelf: new Shelf(),
  deep: {
    default: expose({ path: z.array(z.string()) }, ({ path }) => json(path)),
    er: { leaf: expose(() => "leaf") },
  },
  users: branch({ child: (name) => (name === "ann" ? { posts: expose(() => `${name}'s posts`) } : undefined) }),
  note: byMethod({ GET: expose(() => "read"), PUT: expose(() => "written") }),
  form: { index: expose({ methods: ["POST"] }, async ({ body }) => json((await body()).getlist("a"))) },
  outer: branch(
    { use: [mark("outer"), secureHeaders()], settings: { colour: "red", size: 1 } },
    {
      inner: branch(
        { use: [mark("inner")], settings: { size: 2 } },
        expose(({ settings }) => json(settings)),
      ),
    },
  ),
  locked: branch({ use: [basicAuth({ username: "u", password: "p" })] }, { page: expose(() => "inside") }),
  later: lazy(async () => ({ [Symbol.toStringTag]: "Module", default: { index: expose(() => "loaded") } })),
  links: expose(({ url, absoluteUrl }) =>
    json([url(["a b", "ü/", ""], { n: [1, 2], x: undefined }), absoluteUrl("/")]),
  ),
  away: expose(({ url, context }) => {
    setCookie(context, "a", "1");
    setCookie(context, "b", "2");
    return redirect(`${url("/")}é\r\nx: y`);
  }),
  teapot: expose(() => {
    throw new HttpError(418, "Short and stout.");
  }),
  crash: expose(() => {
    throw new Error("the password is swordfish");
  }),
  hono: mount(new Hono().post("/x/:id", async (c) => c.text(`${c.req.param("id")} ${await c.req.text()}`))),
  static: files(join(folder, "none"), join(folder, "static")),
};

const mounts = {
  "at the root": ["", createApp(root)],
  "under a configured path": ["/a/b", createApp(root, { url: "http://localhost/a/b/" })],
  "routed inside Hono": ["/t/7", new Hono().route("/t/:tenant", createApp(root))],
};

for (const [name, [prefix, app]] of Object.entries(mounts)) {
  const ask = (path, init) => app.request(prefix + path, init);
  const text = async (path, init) => (await ask(path, init)).text();
  const data = async (path, init) => (await ask(path, init)).json();
  const status = async (path, init) => (await ask(path, init)).status;
  const moved = async (path, init) => {
    const response = await ask(path, init);
    return [response.status, response.headers.get("location")];
  };

  describe(`dispatch ${name}`, () => {
    test("takes the deepest handler, and leftover segments as typed arguments", async () => {
      assert.equal(await text("/"), "home");
      assert.equal(await text("/deep/er/leaf"), "leaf");
      assert.deepEqual(await data("/deep/er/x"), ["er", "x"]);
      assert.deepEqual(await data("/10/20"), [10, 20]);
      assert.deepEqual(await data("/10"), [10, null]);
      assert.deepEqual(await data("/classic/x"), ["x"]);
    });

    test("gives 404 for too many, too few or invalid arguments", async () => {
      for (const path of ["/1/2/3", "/echo", "/classic", "/ten", "/-1", "/feed.xml/x", "/shelf/x", "/echo//x"]) {
        assert.equal(await status(path), 404, path);
      }
      assert.equal(await status("/echo/%E0%A4%A"), 400);
    });

    test("redirects to the one spelling, keeping query and method", async () => {
      assert.deepEqual(await moved("/shelf?a=1&a=%2F"), [301, `${prefix}/shelf/?a=1&a=%2F`]);
      assert.deepEqual(await moved("/shelf", { method: "HEAD" }), [301, `${prefix}/shelf/`]);
      assert.deepEqual(await moved("/form", { method: "POST" }), [308, `${prefix}/form/`]);
      assert.deepEqual(await moved("/feed.xml/"), [301, `${prefix}/feed.xml`]);
      if (prefix) assert.deepEqual(await moved(""), [301, `${prefix}/`]);
    });

    test("reaches only what is exposed, under one name", async () => {
      assert.equal(await text("/shelf/"), "shelf of 1");
      const members = ["secret", "books", "books/0", "burn", "trap", "constructor", "__proto__", "index", "toString"];
      const others = ["/index", "/default", "/default/1", "/feed_xml", "/feed.xml/handlers", "/outer/node"];
      for (const path of [...members.map((member) => `/shelf/${member}`), ...others]) {
        assert.equal(await status(path), 404, path);
      }
    });

    test("parses the declared query keys and ignores the rest", async () => {
      assert.deepEqual(await data("/search?fbclid=x&q=a&q=b&tag=t&__proto__=1"), {
        query: { page: 1, q: "a", tag: ["t"] },
        all: ["a", "b"],
      });
      assert.equal(await status("/search?page=x"), 400);
      assert.match(await text("/search?page=x"), /"page"/);
    });

    test("any segment, %2F included, arrives as it was encoded", async () => {
      const segment = fc.string({ unit: "grapheme", minLength: 1 }).map((some) => `x/${some}`);
      const arrives = async (sent) => assert.equal(await text(`/echo/${encodeURIComponent(sent)}`), sent);
      await fc.assert(fc.asyncProperty(segment, arrives), { seed: 1 });
    });

    test("resolves dynamic and lazy children", async () => {
      assert.equal(await text("/users/ann/posts"), "ann's posts");
      assert.equal(await status("/users/bob/posts"), 404);
      assert.equal(await text("/later/"), "loaded");
    });

    test("dispatches by method", async () => {
      assert.equal(await text("/note", { method: "PUT" }), "written");
      const head = await ask("/note", { method: "HEAD" });
      assert.deepEqual([head.status, await head.text()], [200, ""]);
      const refused = await ask("/note", { method: "DELETE" });
      assert.deepEqual([refused.status, refused.headers.get("allow")], [405, "GET, HEAD, PUT"]);
      assert.equal(await status("/nowhere", { method: "DELETE" }), 404);
      assert.deepEqual(await data("/form/", { method: "POST", body: new URLSearchParams("a=1&a=é") }), ["1", "é"]);
    });

    test("middleware and settings hold for their subtree alone", async () => {
      const response = await ask("/outer/inner");
      assert.deepEqual(await response.json(), { colour: "red", size: 2 });
      assert.equal(response.headers.get("x-trail"), "inner, outer");
      assert.equal(response.headers.get("x-frame-options"), "SAMEORIGIN");
      assert.equal((await ask("/outer/missing")).headers.get("x-trail"), "outer");
      assert.equal((await ask("/")).headers.get("x-trail"), null);
      assert.match((await ask("/locked/page")).headers.get("www-authenticate"), /^Basic/);
      assert.equal(await status("/locked/missing"), 401);
      assert.equal(await text("/locked/page", { headers: { authorization: `Basic ${btoa("u:p")}` } }), "inside");
    });

    test("builds links and redirects under the mount point", async () => {
      assert.deepEqual(await data("/links"), [`${prefix}/a%20b/%C3%BC%2F/?n=1&n=2`, `http://localhost${prefix}/`]);
      assert.deepEqual(await moved("/away"), [303, `${prefix}/%C3%A9%0D%0Ax:%20y`]);
      assert.deepEqual((await ask("/away")).headers.getSetCookie(), ["a=1; Path=/", "b=2; Path=/"]);
    });

    test("shows an HttpError, and only logs any other", async (t) => {
      const log = t.mock.method(console, "error", () => {});
      assert.deepEqual([await status("/teapot"), await text("/teapot")], [418, "Short and stout."]);
      const crash = await ask("/crash");
      assert.equal(crash.status, 500);
      assert.doesNotMatch(await crash.text(), /swordfish/);
      assert.match(log.mock.calls.map((call) => call.arguments.join()).join(), /swordfish/);
    });

    test("mounts a Hono app", async () => {
      assert.equal(await text("/hono/x/a%2Fb", { method: "POST", body: "sent" }), "a/b sent");
    });

    test("serves files, with revalidation and ranges, and nothing outside the folder", async () => {
      const path = "/static/%C3%A9%201.css";
      const whole = await ask(path);
      assert.deepEqual(
        [whole.headers.get("content-type"), await whole.text()],
        ["text/css; charset=utf-8", "0123456789"],
      );
      assert.equal(await status(path, { headers: { "if-none-match": whole.headers.get("etag") } }), 304);
      assert.equal(await text(path, { headers: { range: "bytes=2-4" } }), "234");
      assert.equal(await text(path, { headers: { range: "bytes=-2" } }), "89");
      assert.equal(await status(path, { headers: { range: "bytes=10-" } }), 416);
      for (const bad of ["", ".secret", "..%2Foutside.txt", "..%5Coutside.txt", "a%00", "x".repeat(300)]) {
        assert.equal(await status(`/static/${bad}`), 404, bad);
      }
    });
  });
}

test("links come from the configured address, not from Host", async () => {
  const response = await createApp(root, { url: "https://example.org" }).request("http://other.example/links");
  assert.equal((await response.json())[1], "https://example.org/");
});

test("an error page gets the error's status, and one that fails falls back to text", async (t) => {
  t.mock.method(console, "error", () => {});
  const page = await createApp(root, { errorPage: (error) => `Oh: ${error.status}` }).request("/nowhere");
  assert.deepEqual([page.status, await page.text()], [404, "Oh: 404"]);
  const broken = await createApp(root, { errorPage: () => assert.fail() }).request("/teapot");
  assert.deepEqual([broken.status, await broken.text()], [418, "Short and stout."]);
});

test("a cached page keeps its middleware's headers, and undeclared keys cannot shape it", async () => {
  let renders = 0;
  const page = expose({ cache: true }, ({ params }) => `${++renders} ${params.get("name")}`);
  const cache = openCache({ folder: scratch(), timeout: 60 });
  const app = createApp(branch({ use: [mark("kept")] }, { page }), {
    url: "http://localhost",
    cache,
    headers: { "x-all": "1" },
  });
  for (const [path, state] of [
    ["/page?name=x", "miss"],
    ["/page", "hit"],
  ]) {
    const response = await app.request(path);
    const headers = ["x-cache", "x-trail", "x-all"].map((header) => response.headers.get(header));
    assert.deepEqual([await response.text(), ...headers], ["1 undefined", state, "kept", "1"]);
  }
});
