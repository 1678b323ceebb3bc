import { parseDate, type WrittenDate } from "../text/dates.ts";

export function publication(date: WrittenDate | undefined): { publishedAt?: number; utcOffset?: number } {
  return date?.utcOffset ? { publishedAt: date.time, utcOffset: date.utcOffset } : { publishedAt: date?.time };
}

/** A date that cannot be read is left out, and the entry kept. */
export function feedDate(written: string): WrittenDate | undefined {
  const text = written.trim();
  if (text === "" || text.length > 80) return undefined;
  const tidied = text
    // The day of the week, in any language.
    .replace(/^\p{L}+\.?,\s*/u, "")
    // RFC 822 allows a year of two digits.
    .replace(/^(\d\d? [a-z]+) (\d\d)(?= |$)/i, (_, day, year) => `${day} ${Number(year) < 50 ? 20 : 19}${year}`);
  // Under an unknown zone's name the day is still worth having.
  for (const attempt of [tidied, tidied.replace(/ [a-z]+$/i, "")]) {
    try {
      return parseDate(attempt);
    } catch {}
  }
  return undefined;
}
