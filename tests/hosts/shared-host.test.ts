import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { scratch } from "../support/scratch.ts";
import { cgiPath } from "../support/web-server.ts";
import { probeSite } from "./probe-site.ts";

function runLimited(publicFolder: string, REQUEST_URI: string, more = {}) {
  const env = { PATH: cgiPath, REQUEST_METHOD: "GET", SCRIPT_NAME: "/index.cgi", REQUEST_URI, ...more };
  const command = ["-c", 'ulimit -v 1048576 && exec "$0" --version', join(publicFolder, "index.cgi")];
  const { stdout, stderr } = spawnSync("/bin/sh", command, { env, encoding: "utf8" });
  const end = stdout.indexOf("\r\n\r\n");
  return { head: stdout.slice(0, end), body: stdout.slice(end + 4), log: stderr };
}

test("a miss and a hit work in 1 GB of address space, and the hit never touches Request or a stream", async () => {
  const { site } = await probeSite();
  const miss = runLimited(join(site, "public"), "/cached");
  assert.match(miss.head, /^Status: 200 /, miss.log);

  const trap = join(scratch(), "trap.cjs");
  writeFileSync(
    trap,
    `process.on("exit", () => {
      const heavy = process.moduleLoadList.filter((name) => /undici|NativeModule (net|http)$/.test(name));
      require("node:fs").writeSync(2, heavy.join());
    });`,
  );
  const watched = { NODE_OPTIONS: `--require ${trap}` };
  const hit = runLimited(join(site, "public"), "/cached?utm_source=x", watched);
  assert.equal(hit.body, miss.body);
  assert.equal(hit.log, "");
  assert.match(runLimited(join(site, "public"), "/broken-stream", watched).log, /undici/);
});

test("public/ works from a web root elsewhere, and keeps its cache there", async () => {
  const { site } = await probeSite();
  const webRoot = join(site, "../public_html");
  renameSync(join(site, "public"), webRoot);
  writeFileSync(join(webRoot, ".skiff-site"), "../site\n");
  assert.match(runLimited(webRoot, "/cached").head, /^Status: 200 /);
  assert.notDeepEqual(readdirSync(join(webRoot, "cache")), []);
  assert.equal(existsSync(join(site, "public")), false);
});

test("a broken configuration gives a 500, with the reason in the log only", async () => {
  const { site } = await probeSite();
  writeFileSync(join(site, "skiff.config.json"), "{");
  const { head, body, log } = runLimited(join(site, "public"), "/");
  assert.match(head, /^Status: 500 /);
  assert.match(log, /not valid JSON/);
  assert.ok(!body.includes(site));
});
