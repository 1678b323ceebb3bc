const day = 86_400_000;
const clock = /(?:[T ,]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m)?)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?/.source;
const numeric = new RegExp(`^(\\d{4}|\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d?)${clock}$`, "i");

export type DateOrder = "day-first" | "month-first" | undefined;

/** One date such as 25/01/2024 tells how the file means 02/11/2024, unless another contradicts it. */
export function findDateOrder(texts: readonly string[]): DateOrder {
  const starts = texts.map((text) => /^(\d\d?)[-/](\d\d?)[-/]/.exec(text));
  const [isDayFirst, isMonthFirst] = [1, 2].map((place) => starts.some((start) => Number(start?.[place]) > 12));
  if (isDayFirst === isMonthFirst) return undefined;
  return isDayFirst ? "day-first" : "month-first";
}

/** Milliseconds, or nothing if the text is no date or could be two. Without a zone it is taken as UTC. */
export function readDate(text: string, order?: DateOrder): number | undefined {
  const time = /^\d+(\.\d+)?$/.test(text) ? fromNumber(Number(text)) : (fromFigures(text, order) ?? fromWords(text));
  return time !== undefined && time >= 0 && time < Date.UTC(10_000, 0) ? time : undefined;
}

function fromNumber(number: number): number | undefined {
  if (number > 1e14) return Math.floor(number / 1000);
  if (number > 1e11) return Math.floor(number);
  if (number > 1e8) return Math.floor(number * 1000);
  // A spreadsheet counts days, and 1 January 1970 is its 25,569th.
  if (number < 1e5) return Math.round((number - 25_569) * day);
  return fromFigures(String(number).replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3"));
}

function fromFigures(text: string, order?: DateOrder): number | undefined {
  const [, first, separator, second, third = "", hours, minutes, seconds, fraction, half, zone] =
    numeric.exec(text) ?? [];
  if (!first) return undefined;
  const [a, b, c] = [Number(first), Number(second), Number(third)];
  const isYearFirst = first.length === 4;
  const isUnclear = !isYearFirst && separator !== "." && a <= 12 && b <= 12 && a !== b;
  if (isUnclear && !order) return undefined;
  const isMonthFirst = isUnclear ? order === "month-first" : b > 12;
  const lastYear = third.length === 4 ? c : c + (c < 70 ? 2000 : 1900);
  const [year, month, date] = isYearFirst ? [a, b, c] : isMonthFirst ? [lastYear, a, b] : [lastYear, b, a];
  const midnight = new Date(Date.UTC(year, month - 1, date));
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours ?? 0);
  if (midnight.getUTCMonth() !== month - 1 || hour > 24 || Number(minutes) > 59) return undefined;
  const [, sign, zoneHours = 0, zoneMinutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(zone ?? "") ?? [];
  const offset = (sign === "-" ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  const minute = hour * 60 + Number(minutes ?? 0) - offset;
  return midnight.getTime() + minute * 60_000 + Math.round(Number(`${seconds ?? 0}.${fraction ?? 0}`) * 1000);
}

function fromWords(text: string): number | undefined {
  const hasMonth = /\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i.test(text);
  if (!hasMonth || !/\d\D+\d\d/.test(text)) return undefined;
  const hasZone = /\b(UTC?|GMT|Z|[ECMP][SD]T)\b|:\d\d ?[+-]\d\d:?\d\d$/.test(text);
  return Date.parse(hasZone ? text : `${text} UTC`);
}
