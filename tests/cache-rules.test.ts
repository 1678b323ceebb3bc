import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, before, describe, test } from "node:test";
import { apacheRules } from "../cache/apache-rules.ts";
import { key, openCache } from "../cache/index.ts";
import { startApache } from "./support/apache.ts";
import { needs } from "./support/needs.ts";
import { scratch } from "./support/scratch.ts";
import type { WebServer } from "./support/web-server.ts";

const script = (says) => `#!/bin/sh\nprintf 'Content-Type: text/plain\\n\\n%s' "${says}"\n`;
const served = ["assets/site.css", "assets/a b/é.svg", "media/2020/Photo.JPG", ".well-known/acme-challenge/a-1_B"];
const withheld = [".env", "assets/.hidden.css", "media/.git/a.png", "media/a.html", "media/a.svg", "media/a.php.jpg"];
const programs = ["media/a.cgi", "media/index.cgi"];
const cached = ["html", "meta"].map((extension) => `cache/pages/${key("/")}.${extension}`);

function writeSite(mountPath) {
  const site = scratch();
  const put = (name, content) => {
    mkdirSync(dirname(join(site, "public", name)), { recursive: true });
    writeFileSync(join(site, "public", name), content, { mode: 0o755 });
  };
  put(".htaccess", apacheRules({ mountPath }));
  put("index.cgi", script("site $REQUEST_URI$HTTP_AUTHORIZATION"));
  for (const name of [...served, ...withheld]) put(name, "file");
  for (const name of programs) put(name, script("ran"));
  const cache = openCache({ folder: join(site, "public/cache"), timeout: 60 });
  cache.write(key("/"), { body: "cached", headers: { "content-type": "text/html" } });
  return site;
}

function withApache(mountPath, without = []) {
  let server: WebServer;
  before(async () => {
    server = await startApache({ site: writeSite(mountPath), mountPath: decodeURI(mountPath), without });
  });
  after(() => server?.stop());
  return (path, init) => fetch(`http://127.0.0.1:${server.port}${mountPath}/${path}`, init);
}

for (const mountPath of ["", "/sub/blog", "/caf%C3%A9%20b"]) {
  describe(`the rules at "${mountPath}/"`, needs("apache"), () => {
    const get = withApache(mountPath);
    const text = async (path, init) => (await get(path, init)).text();

    test("Apache sends existing assets and media", async () => {
      for (const path of served) assert.equal(await text(path), "file", path);
    });

    test("everything else reaches the site, with its path as sent", async () => {
      const others = [
        "",
        "?a=1",
        "a/100%25/%3F/%C3%A9?b=%26",
        "assets/none.css",
        "media/",
        "cache/pages/",
        "index.cgi/a",
      ];
      for (const path of [...others, ...withheld, ...programs, ...cached, ".htaccess"]) {
        assert.equal(await text(path), `site ${mountPath}/${path}`);
      }
    });

    test("Authorization reaches the site", async () => {
      for (const path of ["", "a", "index.cgi/a"]) {
        assert.equal(await text(path, { headers: { authorization: "Bearer x" } }), `site ${mountPath}/${path}Bearer x`);
      }
    });
  });
}

describe("the rules without mod_rewrite", needs("apache"), () => {
  const get = withApache("/blog", ["rewrite"]);

  test("the site is at index.cgi, and private files stay private", async () => {
    assert.equal(await (await get("index.cgi/cache/pages")).text(), "site /blog/index.cgi/cache/pages");
    for (const path of [...cached, ".env", ".htaccess", "cache/", "media/"]) {
      assert.ok([403, 404].includes((await get(path)).status), path);
    }
  });
});

test("a mount path cannot add directives", () => {
  assert.throws(() => apacheRules({ mountPath: "/a\nOptions +Indexes" }), /is not a URL path/);
});
