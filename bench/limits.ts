import assert from "node:assert/strict";
import { oversizedInputs } from "../tests/support/oversized.ts";
import { median, report } from "./measure.ts";

export default async function limits(): Promise<void> {
  for (const { name, send, refusal } of await oversizedInputs()) {
    const outcomes = [send(), send(), send()];
    for (const { output } of outcomes) assert.ok(refusal.test(output), `The site did not refuse ${name}.`);
    report(`CPU seconds to refuse ${name}`, median(outcomes.map(({ cpuSeconds }) => cpuSeconds)), { atMost: 1 });
  }
}
