import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { scratch } from "../../tests/support/scratch.ts";
import { launcherScript } from "./launcher.ts";

/** A hosting account whose "Node" programs only report how they were started. */
function account() {
  const home = join(realpathSync(scratch()), "ann's home");
  const put = (name, text) => {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), text, { mode: 0o755 });
    return join(home, name);
  };
  const install = (prefix, version) => {
    const [major, minor] = version.split(".");
    put(
      `${prefix}/include/node/node_version.h`,
      `#define NODE_MAJOR_VERSION ${major}\n#define NODE_MINOR_VERSION ${minor}\n`,
    );
    return put(`${prefix}/bin/node`, '#!/bin/sh\nprintf "%s\\n" "$0" "$SKIFF_PUBLIC" "proxy=$HTTP_PROXY" "$@"\n');
  };
  const run = (env = {}, script = "site/public/index.cgi", args = []) => {
    const options = { env: { PATH: join(home, "usr/bin"), ...env }, encoding: "utf8" as const };
    const { stdout, stderr } = spawnSync(join(home, script), args, options);
    const [node, publicFolder, proxy, ...nodeArgs] = stdout.trimEnd().split("\n");
    return { stdout, stderr, node, publicFolder, proxy, nodeArgs };
  };
  put("site/public/index.cgi", launcherScript());
  return { home, put, install, run, program: put("site/app/cgi.cjs", "") };
}

test("starts the Node on PATH with its own flags and nothing of the visitor's", () => {
  const { home, install, run, program } = account();
  const node = install("usr", "20.15");
  const started = run({ HTTP_PROXY: "http://127.0.0.1:1" }, undefined, ["--eval", "1"]);
  assert.equal(started.node, node);
  assert.deepEqual(started.nodeArgs, ["--disable-wasm-trap-handler", "--v8-pool-size=1", program]);
  assert.equal(started.publicFolder, join(home, "site/public"));
  assert.equal(started.proxy, "proxy=");
});

test("passes over a Node that lacks the flag, and takes the newest of nvm's", () => {
  const { install, run } = account();
  install(".nvm/versions/node/v8.17.0", "8.17");
  install(".nvm/versions/node/v20.18.0", "20.18");
  const newest = install(".nvm/versions/node/v22.2.0", "22.2");
  for (const version of ["8.17", "18.20", "20.9", "20.14", "21.7", "22.1"]) {
    install("usr", version);
    assert.equal(run().node, newest, version);
  }
});

test(".skiff-node overrides PATH, and SKIFF_NODE overrides both", () => {
  const { put, install, run } = account();
  install("usr", "22.12");
  const [own, other] = [install("own", "24.0"), install("other", "24.1")];
  put("site/.skiff-node", own);
  assert.equal(run().node, own);
  assert.equal(run({ SKIFF_NODE: other }).node, other);
});

test("an unusable Node gives a 500 that says what to do, with folders in the log only", () => {
  const { home, put, install, run } = account();
  put("site/.skiff-node", install("own", "18.20"));
  const { stdout, stderr } = run();
  assert.match(stdout, /^Status: 500 .*\r\n\r\n.*\.skiff-node.*20\.15/s);
  assert.ok(!stdout.includes(home) && stderr.includes(home));
});

test("a machine with no Node gives a 500 that says what to do", () => {
  const { home, put, run } = account();
  put("site/public/index.cgi", launcherScript().replace(/ \/(usr|opt)\//g, ' "$MACHINE"/$1/'));
  assert.match(run({ MACHINE: home }).stdout, /^Status: 500 .*\r\n\r\nNode.js 20.15.* was not found.*\.skiff-node/s);
});

test(".skiff-site leads to the site folder, however it was saved", () => {
  const { home, put, install, run, program } = account();
  install("usr", "22.12");
  put("public_html/index.cgi", launcherScript());
  assert.match(run({}, "public_html/index.cgi").stdout, /^Status: 500 .*\.skiff-site/s);
  for (const line of [`${home}/site\n`, "../site", "\uFEFF../site/ \r\n"]) {
    put("public_html/.skiff-site", line);
    const started = run({}, "public_html/index.cgi");
    assert.equal(realpathSync(started.nodeArgs[2]), program);
    assert.equal(started.publicFolder, join(home, "public_html"));
  }
});

test("a link to the script or to its folder still finds the site", () => {
  const { home, install, run, program } = account();
  install("usr", "22.12");
  symlinkSync("site/public", join(home, "www"));
  symlinkSync("site/public/index.cgi", join(home, "blog.cgi"));
  assert.equal(run({}, "www/index.cgi").nodeArgs[2], program);
  assert.equal(run({ PATH: `${home}/usr/bin:/usr/bin:/bin` }, "blog.cgi").nodeArgs[2], program);
});

test("only a Node that cannot start in the address space allowed loses its compiler", () => {
  const { put, install, run } = account();
  put("limited", '#!/bin/sh\nulimit -v "$LIMIT" && exec "$(/usr/bin/dirname "$0")/site/public/index.cgi"');
  const isJitless = (LIMIT) => run({ LIMIT }, "limited").nodeArgs.includes("--jitless");
  install("usr", "22.12");
  assert.equal(isJitless("1048576"), false);
  install("usr", "24.0");
  assert.deepEqual(["1048576", "2097152", "unlimited"].map(isJitless), [true, false, false]);
});
