import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { scratch } from "./support/scratch.ts";
import { makeSite } from "./support/site.ts";

const built = makeSite({ sample: true });
const recorder = join(scratch(), "recorder.cjs");
writeFileSync(
  recorder,
  `const vm = require("vm"), files = [], compiled = [], builtIn = process.moduleLoadList.length;
  vm.Script = class extends vm.Script {
    constructor(text, options) {
      super(text, options);
      files.push(options.filename);
      if (this.cachedDataRejected !== false) compiled.push(options.filename);
    }
  };
  const report = () => ({ files, compiled, builtIns: process.moduleLoadList.slice(builtIn) });
  process.on("exit", () => require("fs").writeSync(3, JSON.stringify(report())));`,
);

async function visit(path) {
  const site = await built;
  const env = { REQUEST_METHOD: "GET", REQUEST_URI: path, SCRIPT_NAME: "/index.cgi", REMOTE_ADDR: "2001:db8::7" };
  const args = ["--require", recorder, join(site, "app/cgi.cjs")];
  const { output } = spawnSync(process.execPath, args, { env, encoding: "utf8", stdio: Array(4).fill("pipe") });
  assert.match(output[1], /^Status: 200/);
  assert.equal(output[2], "");
  const [head, page] = output[1].split("\r\n\r\n");
  return { head, page, ...JSON.parse(output[3]) };
}

async function miss() {
  rmSync(join(await built, "public/cache"), { recursive: true, force: true });
  return visit("/");
}

/** The text of all code that a CGI request loads. */
async function codeFor(path) {
  return (await visit(path)).files.reduce((code, file) => code + readFileSync(file, "latin1"), "");
}

test("a visitor's miss loads no admin, Markdown or search, and a hit not even the framework", async () => {
  rmSync(join(await built, "public/cache"), { recursive: true });
  const [miss, hit] = [await codeFor("/"), await codeFor("/")];
  const [logIn, search] = [await codeFor("/admin/login"), await codeFor("/search?q=tide")];
  for (const [sign, present] of [
    ["adminArea", logIn],
    ["bm25", search],
  ]) {
    assert.deepEqual([present.includes(sign), miss.includes(sign)], [true, false], sign);
  }
  assert.doesNotMatch(miss, /scrypt|markedjs|hljs|mysql_native_password/);
  assert.deepEqual([miss.includes("Hono"), hit.includes("Hono")], [true, false]);
});

test("a later miss compiles nothing, and leaves Node's HTTP client and crypto unloaded", async () => {
  await miss();
  const { files, compiled, builtIns } = await miss();
  assert.ok(files.length > 10);
  assert.deepEqual(compiled, []);
  assert.doesNotMatch(builtIns.join("\n"), /undici|NativeModule (crypto|http|net|stream|perf_hooks)$/m);
});

test("a damaged or unwritable code cache changes no page, and a damaged one is replaced", async () => {
  const { page } = await miss();
  const folder = join(await built, "data/code-cache");
  const file = join(folder, readdirSync(folder)[0]);
  const whole = readFileSync(file);
  const flipped = whole.map((byte, at) => (at > 50_000 && at % 1009 === 0 ? ~byte : byte));
  for (const damaged of [flipped, whole.subarray(0, whole.length >> 1), "not a cache"]) {
    writeFileSync(file, damaged);
    const answer = await miss();
    assert.deepEqual([answer.page, answer.compiled.length > 0], [page, true]);
  }
  assert.deepEqual((await miss()).compiled, []);
  rmSync(folder, { recursive: true });
  writeFileSync(folder, "");
  assert.equal((await miss()).page, page);
  rmSync(folder);
});

test("new code runs at once, even with the old name, length and time", async () => {
  const { files } = await miss();
  const file = files.find((name) => readFileSync(name, "utf8").includes("cache;desc="));
  const { atime, mtime } = statSync(file);
  writeFileSync(file, readFileSync(file, "utf8").replaceAll("cache;desc=", "fresh;desc="));
  utimesSync(file, atime, mtime);
  const { head, compiled } = await miss();
  assert.match(head, /fresh;desc=miss/);
  assert.deepEqual(compiled, [file]);
});
