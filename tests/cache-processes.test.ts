import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { chmodSync, chownSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { key, openCache } from "../cache/index.ts";
import { projectRoot } from "./support/needs.ts";
import { scratch } from "./support/scratch.ts";

const bundle = join(scratch(), "cache.cjs");
buildSync({ entryPoints: [join(projectRoot, "cache/index.ts")], outfile: bundle, bundle: true, platform: "node" });

/** Runs `code` in another process that has `cache`, `key` and `fs`. */
function run(folder, code, { maxEntries = 1000, ...options } = {}) {
  const opening = `const { key, openCache } = require(${JSON.stringify(bundle)});
    const cache = openCache(${JSON.stringify({ folder, timeout: 60, maxEntries })});`;
  return promisify(execFile)(process.execPath, ["-e", opening + code], { cwd: "/", ...options });
}

test("while others render and read, nobody sees a page from before a commit, or part of one", async () => {
  const folder = scratch();
  const data = join(scratch(), "version");
  const cache = openCache({ folder, timeout: 60, log: () => {} });
  writeFileSync(data, "0");
  const render = `
    for (;;) {
      const draft = cache.begin(key("/"));
      const version = fs.readFileSync("${data}", "utf8");
      if (version === "stop") break;
      draft.store({ body: (version + " ").repeat(5000) });
    }`;
  const renderers = [1, 2, 3].map(() => run(folder, render));
  const commit = (version) => {
    writeFileSync(`${data}.new`, version);
    const hold = cache.hold();
    renameSync(`${data}.new`, data);
    hold.release();
  };
  try {
    for (let version = 1; version <= 60; version++) {
      commit(String(version));
      let page = cache.read(key("/"));
      for (let tries = 0; !page && tries < 10_000; tries++) page = await sleep(1).then(() => cache.read(key("/")));
      assert.ok(String(page.body) === `${version} `.repeat(5000), `version ${version}`);
    }
  } finally {
    commit("stop");
  }
  for (const { stderr } of await Promise.all(renderers)) assert.equal(stderr, "");
});

test("four crawlers at once cannot grow the cache", async () => {
  const folder = scratch();
  const crawl = `let most = 0;
    for (let n = 0; n < 200; n++) {
      cache.write(key("/" + process.pid + "/" + n), { body: "x" });
      most = Math.max(most, fs.readdirSync("${folder}/pages").filter((name) => name.endsWith(".bin")).length);
    }
    console.log(most);`;
  for (const { stdout, stderr } of await Promise.all([1, 2, 3, 4].map(() => run(folder, crawl, { maxEntries: 40 })))) {
    assert.equal(stderr, "");
    // Stores that overlap an eviction can be missed until the next: at most the quarter it frees, and one a process.
    assert.ok(Number(stdout) >= 30 && Number(stdout) <= 40 + 10 + 4, stdout);
  }
});

test("a hit loads no module beyond node:fs and node:path", () => {
  const required = readFileSync(bundle, "utf8").match(/require\(".*?"\)/g);
  assert.deepEqual([...new Set(required)].sort(), ['require("node:fs")', 'require("node:path")']);
});

describe("two users", { skip: process.getuid() !== 0 && "only root can act as other users" }, () => {
  const [owner, server] = [
    { uid: 60001, gid: 60001 },
    { uid: 60002, gid: 60002 },
  ];
  const store = `process.umask(0o077); console.log(cache.write(key("/"), { body: "page" }));`;
  const read = `console.log(String(cache.read(key("/"))?.body));`;
  const output = async (...parts) => (await run(...parts)).stdout.trim();

  function folderOf(user, mode) {
    const folder = join(scratch(), "cache");
    mkdirSync(folder);
    chownSync(folder, user.uid, user.gid);
    chmodSync(folder, mode);
    return folder;
  }

  for (const [name, make, first] of [
    ["a folder open to all", () => folderOf(owner, 0o777), owner],
    [
      "a folder of the server's group",
      () => folderOf({ ...owner, gid: server.gid }, 0o2775),
      { ...owner, gid: server.gid },
    ],
    ["the server's folder, filled by root", () => folderOf(server, 0o755), {}],
  ]) {
    test(`share ${name}`, async () => {
      const folder = make();
      assert.equal(await output(folder, store, first), "true");
      const shared = await run(folder, `${read} ${store} cache.hold().release(); ${read} ${store}`, server);
      assert.deepEqual({ ...shared }, { stdout: "page\ntrue\nundefined\ntrue\n", stderr: "" });
      assert.equal(await output(folder, `cache.purge(key("/")); ${read}`, first), "undefined");
    });
  }

  test("an empty cache that cannot be written only logs why", async () => {
    const { stdout, stderr } = await run(folderOf(owner, 0o755), `cache.hold().release(); ${store}`, server);
    assert.equal(stdout, "false\n");
    assert.match(stderr, /could not store a page: EACCES/);
  });

  test("another's pages are served, and a change that would leave them stale is refused", async () => {
    const folder = folderOf(owner, 0o755);
    await run(folder, store, owner);
    assert.equal(await output(folder, read, server), "page");
    await assert.rejects(run(folder, "cache.hold()", server), /Old pages cannot be removed.*EACCES.*writable/);
  });

  test("one's own cache is cleared even if it was made read-only", async () => {
    const folder = folderOf(server, 0o755);
    await run(folder, store, server);
    execFileSync("chmod", ["-R", "a-w", folder]);
    assert.equal(await output(folder, `${read} cache.hold().release(); ${read}`, server), "page\nundefined");
  });
});
