import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { test } from "node:test";
import { buildSync } from "esbuild";
import { needs, projectRoot } from "../support/needs.ts";
import { scratch } from "../support/scratch.ts";
import { pattern } from "./probe-routes.ts";

// Here the test is the web server, to do what Apache and lighttpd never would.

const program = join(scratch(), "app.cjs");
const contents = `import { runCgi } from "./framework/hosts/cgi.ts";
  import { probeRoutes } from "./tests/hosts/probe-routes.ts";
  runCgi(probeRoutes);`;
buildSync({ stdin: { contents, resolveDir: projectRoot }, bundle: true, platform: "node", outfile: program });

const variables = (PATH_INFO, more = {}) => ({ REQUEST_METHOD: "GET", SCRIPT_NAME: "/app.cgi", PATH_INFO, ...more });
const post = (length) => ({ REQUEST_METHOD: "POST", CONTENT_LENGTH: String(length) });

function split(output: Buffer) {
  const end = output.indexOf("\r\n\r\n");
  return { head: output.subarray(0, end).toString(), body: output.subarray(end + 4) };
}

function run(path, more = {}, input = "") {
  const { stdout, stderr, status } = spawnSync(process.execPath, [program], {
    env: variables(path, more),
    input,
    timeout: 20_000,
  });
  return { ...split(stdout), log: stderr.toString(), exitCode: status };
}

test("the variables of RFC 3875 are enough", () => {
  const more = {
    SERVER_NAME: "example.org",
    SERVER_PORT: "443",
    HTTPS: "on",
    QUERY_STRING: "a=b",
    HTTP_X_NAME: "日本",
  };
  const { head, body } = run("/request/é", { ...more, HTTP_PROXY: "http://127.0.0.1:1", HTTP_AUTHORIZATION: "" });
  const seen = JSON.parse(body.toString());
  assert.match(head, /^Status: 200 OK\r\n/);
  assert.equal(seen.url, "https://example.org/request/%C3%A9?a=b");
  assert.deepEqual(seen.headers, { "x-name": Buffer.from("日本").toString("latin1") });
  assert.equal(seen.httpProxy, undefined);
});

test("HEAD has no body", () => {
  const { head, body } = run("/bytes/10", { REQUEST_METHOD: "HEAD" });
  assert.match(head, /content-type: image\/png/);
  assert.equal(body.length, 0);
});

test("the body ends at CONTENT_LENGTH, and is refused if it ends sooner", () => {
  assert.equal(run("/echo", post(3), "abcdef").body.toString(), "abc");
  for (const path of ["/echo", "/pipe"]) {
    const short = run(path, post(10), "abcdef");
    assert.match(short.head, /^Status: 400 /);
    assert.match(short.body.toString(), /4 bytes short/);
  }
  assert.match(run("/echo", post(-1)).head, /^Status: 400 /);
});

test("a method that Request cannot hold is a 501", () => {
  assert.match(run("/echo", { REQUEST_METHOD: "TRACE" }).head, /^Status: 501 /);
});

test("a method that is no token is a 400, and a GET in lower case has no body", () => {
  assert.match(run("/echo", { REQUEST_METHOD: "[::1]" }).head, /^Status: 400 /);
  assert.doesNotMatch(run("/echo", { REQUEST_METHOD: "get", CONTENT_LENGTH: "1" }).head, /^Status: 500 /);
});

test("a limit answers while the input is still open", async () => {
  for (const more of [post(1e9), { REQUEST_METHOD: "POST", HTTP_TRANSFER_ENCODING: "chunked" }]) {
    const child = spawn(process.execPath, [program], { env: variables("/limited", more) });
    child.stdin.on("error", () => {}).write(pattern(2000));
    assert.match(await text(child.stdout), /^Status: 413 /);
  }
});

for (const [path, logged] of [
  ["/exit", /ended before it had answered GET "\/exit"/],
  ["/never", /ended before it had answered/],
  ["/reject", /nobody awaited this/],
  ["/broken-stream", /no data/],
]) {
  test(`${path} gives a 500 and a line in the log`, () => {
    const { head, log } = run(path);
    assert.match(head, /^Status: 500 /);
    assert.match(log, logged);
  });
}

test("a forgotten timer does not keep the process", () => {
  assert.equal(run("/timer").exitCode, 0);
});

test("a visitor who leaves is not an error", async () => {
  const child = spawn(process.execPath, [program], { env: variables("/bytes/3000000") });
  child.stdout.once("data", () => child.stdout.destroy());
  const [log, [exitCode]] = await Promise.all([text(child.stderr), once(child, "exit")]);
  assert.deepEqual([log, exitCode], ["", 0]);
});

test("slow non-blocking pipes lose nothing", needs("python"), async () => {
  const unblock =
    "import os,sys; os.set_blocking(0,False); os.set_blocking(1,False); os.execv(sys.argv[1],sys.argv[1:])";
  const pipeline = '(sleep 0.5; cat) | python3 -c "$0" "$1" "$2" | (sleep 1; cat)';
  const env = { PATH: process.env.PATH, ...variables("/echo", post(300_000)) };
  const child = spawn("sh", ["-c", pipeline, unblock, process.execPath, program], { env });
  child.stdin.end(pattern(300_000));
  assert.ok(split(await buffer(child.stdout)).body.equals(pattern(300_000)));
});
