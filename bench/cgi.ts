import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readConfig } from "../framework/site/config.ts";
import { openSiteCache } from "../framework/site/page-cache.ts";
import { blogOf } from "./blog.ts";
import { race, report } from "./measure.ts";
import { inventPosts, type Post, pathOf } from "./posts.ts";

export default async function cgi(): Promise<void> {
  const posts = inventPosts(300);
  const folder = await blogOf(posts);
  const cache = openSiteCache(folder, readConfig(folder));
  const launcher = join(folder, "public", "index.cgi");
  const env = {
    PATH: process.env.PATH,
    SKIFF_NODE: process.execPath,
    REQUEST_METHOD: "GET",
    SCRIPT_NAME: "/index.cgi",
    REQUEST_URI: pathOf(posts[150] as Post),
  };
  const request = (state: string, command = launcher, ...args: string[]): string => {
    const { stdout, stderr } = spawnSync(command, args, { env, encoding: "latin1" });
    assert.match(stdout, new RegExp(`^Status: 200[^]*x-cache: ${state}`, "i"), stderr);
    return stderr;
  };

  const { empty, miss, hit } = await race({
    empty: { run: () => spawnSync(process.execPath, [join(import.meta.dirname, "empty.cjs")], { env }) },
    miss: { prepare: () => cache.clear(), run: () => request("miss") },
    hit: { run: () => request("hit") },
  });
  const against = (time: number): string => `${time.toFixed(1)} ms against ${empty.toFixed(1)}`;
  report("CGI hit / empty Node process", hit / empty, { atMost: 1.4 }, against(hit));
  report("CGI miss / empty Node process", miss / empty, { atMost: 4.5 }, against(miss));

  // The dearest miss is the first after an upload, which also writes the code cache.
  rmSync(join(folder, "data", "code-cache"), { recursive: true });
  for (const label of ["first miss", "miss", "hit"]) {
    const state = label === "hit" ? "hit" : "miss";
    if (state === "miss") cache.clear();
    const kilobytes = request(state, "sh", "-c", 'ulimit -v 1048576; exec /usr/bin/time -f %M "$0"', launcher);
    report(`CGI ${label} under a 1 GB cap, MB resident`, Number(kilobytes) / 1024, { atMost: 80 });
  }

  // The pool of threads for files and crypto starts on first use, so count them as the process ends.
  const counter = join(folder, "count-threads.cjs");
  writeFileSync(
    counter,
    'const fs = require("fs"); process.on("exit", () => fs.writeSync(2, String(fs.readdirSync("/proc/self/task").length)));',
  );
  cache.clear();
  const threads = request("miss", "env", `NODE_OPTIONS=--require ${counter}`, launcher);
  report("CGI miss, threads", Number(threads), { atMost: 6 });
}
