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
