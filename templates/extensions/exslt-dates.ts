// As EXSLT asks, a text that is not a date of the right kind gives "" or NaN.
import { stringValue } from "../xml/markup.ts";
import { toNodes, toNumber, toText, type Value } from "../xslt/xpath/values.ts";
import {
  dayInYear,
  dayName,
  daysSinceMonday,
  formatMoment,
  instant,
  isoWeek,
  type Moment,
  midnight,
  monthName,
  now,
  parseMoment,
} from "./calendar.ts";
import type { BuiltInFunction, Call } from "./definition.ts";
import { addDuration, durationBetween, formatDuration, parseDuration, sumDurations } from "./durations.ts";

/** `parts` are those that the date must have; see `Parts`. */
function momentWith(parts: string, { render }: Call, text: Value | undefined): Moment | undefined {
  const moment = text === undefined ? now(render) : parseMoment(toText(text));
  return moment?.parts.includes(parts) ? moment : undefined;
}

const reader = (parts: string, otherwise: Value, read: (moment: Moment) => Value): BuiltInFunction => [
  0,
  1,
  (call, text?: Value) => {
    const moment = momentWith(parts, call, text);
    return moment ? read(moment) : otherwise;
  },
];

const field = (parts: string, read: (clock: Date) => number | boolean): BuiltInFunction =>
  reader(parts, Number.NaN, ({ clock }) => read(clock));

function weekInMonth(clock: Date): number {
  const first = midnight(clock.getUTCFullYear(), clock.getUTCMonth(), 1);
  return Math.ceil((clock.getUTCDate() + daysSinceMonday(first)) / 7);
}

function seconds(call: Call, text?: Value): number {
  const moment = momentWith("y", call, text);
  if (moment) return instant(moment) / 1000;
  const duration = parseDuration(toText(text ?? ""));
  return duration?.months === 0 ? duration.milliseconds / 1000 : Number.NaN;
}

function add(call: Call, date: Value, length: Value): string {
  const [start, duration] = [momentWith("y", call, date), parseDuration(toText(length))];
  return start && duration ? addDuration(start, duration) : "";
}

function difference(call: Call, from: Value, to: Value): string {
  const [start, end] = [momentWith("y", call, from), momentWith("y", call, to)];
  return start && end ? formatDuration(durationBetween(start, end)) : "";
}

function duration(call: Call, count: Value = seconds(call)): string {
  return formatDuration({ months: 0, milliseconds: Math.round(toNumber(count) * 1000) });
}

export const functions: Record<string, BuiltInFunction> = {
  "date-time": [0, 0, ({ render }) => formatMoment(now(render), "ymdt")],
  date: reader("ymd", "", (moment) => formatMoment(moment, "ymd")),
  time: reader("t", "", (moment) => formatMoment(moment, "t")),
  year: field("y", (clock) => clock.getUTCFullYear()),
  "leap-year": field("y", (clock) => midnight(clock.getUTCFullYear(), 1, 29).getUTCMonth() === 1),
  "month-in-year": field("m", (clock) => clock.getUTCMonth() + 1),
  "month-name": reader("m", "", ({ clock }) => monthName(clock)),
  "month-abbreviation": reader("m", "", ({ clock }) => monthName(clock).slice(0, 3)),
  "week-in-year": field("ymd", (clock) => isoWeek(clock).week),
  "week-in-month": field("ymd", weekInMonth),
  "day-in-year": field("ymd", dayInYear),
  "day-in-month": field("d", (clock) => clock.getUTCDate()),
  "day-of-week-in-month": field("ymd", (clock) => Math.ceil(clock.getUTCDate() / 7)),
  "day-in-week": field("ymd", (clock) => clock.getUTCDay() + 1),
  "day-name": reader("ymd", "", ({ clock }) => dayName(clock)),
  "day-abbreviation": reader("ymd", "", ({ clock }) => dayName(clock).slice(0, 3)),
  "hour-in-day": field("t", (clock) => clock.getUTCHours()),
  "minute-in-hour": field("t", (clock) => clock.getUTCMinutes()),
  "second-in-minute": field("t", (clock) => (clock.getUTCSeconds() * 1000 + clock.getUTCMilliseconds()) / 1000),
  seconds: [0, 1, seconds],
  add: [2, 2, add],
  difference: [2, 2, difference],
  duration: [0, 1, duration],
  "add-duration": [2, 2, (_, ...durations) => sumDurations(durations.map(toText))],
  sum: [1, 1, (_, nodes) => sumDurations(toNodes(nodes).map(stringValue))],
};
