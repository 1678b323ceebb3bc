import { translatable } from "../../templates/i18n/message.ts";
import { emptyValue, type Field, isChoice, isTicked, type Option, takes } from "./field.ts";

/** Input that its control could not have sent. The message is for the person who typed it. */
export class Unreadable extends Error {}

export const notAnOption = translatable("Choose one of the options offered.");
export const notANumber = translatable("Enter a number, such as 12 or 3.5.");
export const notADate = translatable("Enter a real date as year-month-day, such as 2024-03-09.");
export const notATime = translatable("Enter a time on the 24-hour clock, such as 18:30.");
export const notADateAndTime = translatable("Enter a real date and time, such as 2024-03-09 18:30.");

const timePattern = /^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,3})?)?$/;
const trimmed = new Set(["number", "date", "time", "datetime", "email", "url"]);

/** Turns what was sent under a field's name into the type that its schema expects. */
export function convert(field: Field, sent: readonly (string | File)[], options?: readonly Option[]): unknown {
  const relevant = field.isList || field.control === "checkbox" ? sent : sent.slice(0, 1);
  const filled = relevant
    .map((one) => (typeof one === "string" && trimmed.has(field.control) ? one.trim() : one))
    .filter((one) => one !== "");
  if (filled.length === 0) return emptyValue(field);
  if (field.control === "file") {
    if (filled.every((one) => one instanceof File)) return field.isList ? filled : filled[0];
    throw new Unreadable(translatable("Only the file's name arrived. Send the form as multipart/form-data."));
  }
  if (!filled.every((one) => typeof one === "string")) throw new Unreadable(translatable("Enter text, not a file."));
  if (field.control === "checkbox" && takes(field.item, "boolean")) return isTicked(filled);
  if (isChoice(field) && options) {
    const offered = new Set(options.map(({ value }) => String(value)));
    if (!filled.every((text) => offered.has(text))) throw new Unreadable(notAnOption);
  }
  const values = (isChoice(field) ? [...new Set(filled)] : filled).map((text) => convertText(field, text));
  return field.isList ? values : values[0];
}

function convertText({ control, item }: Field, text: string): unknown {
  if (takes(item, "boolean")) return isTicked([text]);
  if (takes(item, "number")) return numberIn(text);
  if (control === "number") return String(numberIn(text));
  if (control === "time" && !timePattern.test(text)) throw new Unreadable(notATime);
  if (control === "date" && !isDate(text)) throw new Unreadable(notADate);
  if (control === "datetime" || (item.type === "date" && control !== "date")) {
    const [date, time] = [text.slice(0, 10), text.slice(11)];
    if (!isDate(date) || !/[T ]/.test(text.charAt(10)) || !timePattern.test(time))
      throw new Unreadable(notADateAndTime);
    return item.type === "date" ? new Date(`${date}T${time}Z`) : `${date}T${time}`;
  }
  return item.type === "date" ? new Date(text) : text;
}

// "1,234" is a thousand to some and a little over one to others, so a comma is never guessed at.
function numberIn(typed: string): number {
  const text = typed.normalize("NFKC").trim();
  if (/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  if (!text.includes(",") || !/^[-+]?[\d., ]+$/.test(text)) throw new Unreadable(notANumber);
  throw new Unreadable(translatable("Write the number without commas, with a point for decimals, such as 1234.5."));
}

function isDate(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;
}
