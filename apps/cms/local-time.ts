export interface LocalTime {
  year: string;
  month: string;
  day: string;
  /** RFC 3339, with the offset. */
  iso: string;
}

/** A moment as the clocks showed it `utcOffset` minutes east of UTC. Needs no Intl, which is slow to start. */
export function localTime(time: number, utcOffset: number): LocalTime {
  const clock = new Date(time + utcOffset * 60_000).toISOString();
  const distance = new Date(Math.abs(utcOffset) * 60_000).toISOString().slice(11, 16);
  const zone = utcOffset === 0 ? "Z" : (utcOffset < 0 ? "-" : "+") + distance;
  return { year: clock.slice(0, 4), month: clock.slice(5, 7), day: clock.slice(8, 10), iso: clock.slice(0, 19) + zone };
}

/** Minutes east of UTC in an IANA zone at a moment. */
export function offsetIn(timeZone: string, time: number): number {
  if (timeZone === "UTC") return 0;
  const written = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }).format(time);
  const [, sign, hours = 0, minutes = 0] = /GMT([+−-])(\d\d):(\d\d)/.exec(written) ?? [];
  const distance = Number(hours) * 60 + Number(minutes);
  return sign === "+" ? distance : 0 - distance;
}

/** RFC 3339, as the clocks of an IANA zone showed the moment. */
export function isoIn(timeZone: string, time: number): string {
  return localTime(time, offsetIn(timeZone, time)).iso;
}

const DAY = 86_400_000;

/**
 * The moment at which a zone's clocks show `clock` (2024-03-09T14:30). A time that comes twice is the first one.
 * One that the clocks skip moves on by the gap: 02:30 becomes 03:30.
 */
export function momentIn(timeZone: string, clock: string): number {
  const asUtc = Date.parse(`${clock}Z`);
  const before = offsetIn(timeZone, asUtc - DAY);
  const fits = (offset: number): boolean => offsetIn(timeZone, asUtc - offset * 60_000) === offset;
  return asUtc - ([before, offsetIn(timeZone, asUtc + DAY)].find(fits) ?? before) * 60_000;
}
