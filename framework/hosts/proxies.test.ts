import assert from "node:assert/strict";
import { test } from "node:test";
import { clientFinder, requestOrigin } from "./proxies.ts";

const find = (address, forwardedFor, proto = "https") =>
  clientFinder(["10.0.0.0/8", "2001:db8::1"])({ address, secure: false }, (name) =>
    name === "x-forwarded-for" ? forwardedFor : proto,
  );

test("a stranger's forwarding headers count for nothing", () => {
  assert.deepEqual(find("192.0.2.1", "10.0.0.1"), { address: "192.0.2.1", secure: false });
  assert.deepEqual(find(undefined, "10.0.0.1"), { address: undefined, secure: false });
});

test("the client is the last address that is not a trusted proxy", () => {
  assert.deepEqual(find("10.0.0.1", "192.0.2.9, 192.0.2.1, 10.2.3.4"), { address: "192.0.2.1", secure: true });
  assert.equal(find("10.0.0.1", "192.0.2.9, unknown").address, "10.0.0.1");
  assert.equal(find("10.0.0.1", undefined).address, "10.0.0.1");
  assert.equal(find("10.0.0.1", "192.0.2.1", "http").secure, false);
});

test("addresses are recognised in every spelling", () => {
  assert.equal(find("::ffff:10.0.0.1", "192.0.2.1:4711").address, "192.0.2.1");
  assert.equal(find("2001:db8:0::1", "[2001:db8::2]:4711").address, "2001:db8::2");
});

test("a bad range is named", () => {
  for (const range of ["proxy.example", "10.0.0.0/33", "10.0.0.0/", ""]) {
    assert.throws(() => clientFinder([range]), { message: new RegExp(`trustedProxies holds "${range}"`) });
  }
});

test("a malformed Host cannot change the path", () => {
  const client = { address: undefined, secure: true };
  assert.equal(requestOrigin(client, "[::1]:8443", "example.org"), "https://[::1]:8443");
  for (const host of ["a/admin?", "a@b", "a:port", "", undefined]) {
    assert.equal(requestOrigin(client, host, "example.org"), "https://example.org");
  }
});
