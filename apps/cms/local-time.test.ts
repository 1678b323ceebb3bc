import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { localTime } from "./local-time.ts";

test("a local time names the same moment, on the author's day", () => {
  assert.deepEqual(localTime(Date.UTC(2021, 0, 1, 2), -210), {
    year: "2020",
    month: "12",
    day: "31",
    iso: "2020-12-31T22:30:00-03:30",
  });
  fc.assert(
    fc.property(fc.integer(), fc.integer({ min: -1439, max: 1439 }), (seconds, offset) => {
      assert.equal(Date.parse(localTime(seconds * 1000, offset).iso), seconds * 1000);
    }),
    { seed: 1 },
  );
});
