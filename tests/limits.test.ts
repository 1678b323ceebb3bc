import assert from "node:assert/strict";
import { test } from "node:test";
import { oversizedInputs } from "./support/oversized.ts";

for (const { name, send, refusal } of await oversizedInputs()) {
  test(`in 1 GB of address space, a site refuses ${name}`, () => {
    const { output, exitCode } = send();
    assert.ok(refusal.test(output), `${output.slice(0, 300)}\n…\n${output.slice(-1500)}`);
    assert.equal(exitCode, output.startsWith("Status:") ? 0 : 1);
  });
}
