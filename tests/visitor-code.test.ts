import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { scratch } from "./support/scratch.ts";
import { makeSite } from "./support/site.ts";

const built = makeSite({ sample: true });
const recorder = join(scratch(), "recorder.cjs");
writeFileSync(
  recorder,
  'process.on("exit", () => fs.writeSync(3, Object.keys(require.cache).join("\\n"))); const fs = require("fs");',
);

/** The text of all code that a CGI request loads. */
async function codeFor(path) {
  const site = await built;
  const env = { REQUEST_METHOD: "GET", REQUEST_URI: path, SCRIPT_NAME: "/index.cgi" };
  const args = ["--require", recorder, join(site, "app/cgi.cjs")];
  const { output } = spawnSync(process.execPath, args, { env, encoding: "utf8", stdio: Array(4).fill("pipe") });
  assert.match(output[1], /^Status: 200/);
  return output[3].split("\n").reduce((code, file) => code + readFileSync(file, "latin1"), "");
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
