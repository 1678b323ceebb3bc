import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { markersUntil, readClock } from "./apache-clock.ts";

const [minute, hour] = [60_000, 3_600_000];
const formats = new Map();
function apacheTime(time, timeZone) {
  const options = { timeZone, dateStyle: "short", timeStyle: "medium" } as const;
  if (!formats.has(timeZone)) formats.set(timeZone, new Intl.DateTimeFormat("sv", options));
  return formats.get(timeZone).format(time).replace(/\D/g, "");
}
const matches = (markers, time, zone) => markers.some((marker) => apacheTime(time, zone).startsWith(marker));

const changes = fc.constantFrom(
  ["Europe/Berlin", "2026-10-25T01:00Z"],
  ["Europe/Berlin", "2026-03-29T01:00Z"],
  ["America/New_York", "2026-11-01T06:00Z"],
  ["America/Santiago", "2026-04-05T03:00Z"],
  ["Australia/Lord_Howe", "2026-04-04T15:00Z"],
  ["Etc/GMT+12", "2026-12-31T23:00Z"],
);
const span = fc.oneof(fc.nat(3 * minute), fc.nat(3 * hour), fc.nat(50 * hour));

test("no marker matches after the deadline, across changes of summer time, whatever is known of the zone", () => {
  const knowledge = fc.constantFrom("same zone", "offset", "nothing");
  fc.assert(
    fc.property(changes, span, span, span, knowledge, ([zone, change], before, age, life, known) => {
      process.env.TZ = known === "same zone" ? zone : "UTC";
      const seen = Date.parse(change) - before;
      const now = seen + (age % 2 ? age : 0);
      const clock = known === "nothing" ? undefined : readClock(apacheTime(seen, zone), seen);
      const markers = markersUntil(now + life, now, clock);
      assert.ok(markers.length < 160);
      for (let late = 0; late < 2 * hour; late += 7 * minute) assert.ok(!matches(markers, now + life + late, zone));
    }),
    { seed: 1, numRuns: 400 },
  );
});

test("markers cover the time up to the last whole minute, and a short life up to the last second", () => {
  process.env.TZ = "Asia/Kathmandu";
  const now = Date.parse("2026-12-30T17:42:31.500Z");
  const clock = readClock(apacheTime(now - 900, "Asia/Kathmandu"), now);
  assert.equal(clock.offset, 5.75 * hour);
  for (const [life, slack] of [
    [30_000, 1000],
    [hour, minute],
    [48 * hour, minute],
  ]) {
    const markers = markersUntil(now + life, now, clock);
    for (let step = 0; step <= 100; step++) {
      assert.ok(matches(markers, now + ((life - slack) * step) / 100, "Asia/Kathmandu"));
    }
  }
  assert.equal(readClock("", now), undefined);
});
