import type { $ZodChecks, $ZodType, $ZodTypes } from "zod/v4/core";
import { innermost } from "../http/fields.ts";

export type Control =
  | "text"
  | "textarea"
  | "email"
  | "url"
  | "password"
  | "hidden"
  | "number"
  | "date"
  | "time"
  | "datetime"
  | "checkbox"
  | "radio"
  | "select"
  | "multiselect"
  | "checkboxes"
  | "file";

export interface Option {
  value: string | number;
  label: string;
}

/** How a field is shown. Its label, hint and option labels go through gettext. */
export interface FieldOptions {
  label?: string;
  hint?: string;
  control?: Control;
  options?: readonly Option[];
  autocomplete?: string;
  rows?: number;
  /** For a file: the types or extensions that the browser offers. */
  accept?: string;
}

type Definition = $ZodTypes["_zod"]["def"];

export interface Field extends FieldOptions {
  name: string;
  control: Control;
  schema: $ZodType;
  isList: boolean;
  /** The schema that one value meets first. */
  item: Definition;
}

const controlsByFormat: Record<string, Control> = {
  email: "email",
  url: "url",
  date: "date",
  time: "time",
  datetime: "datetime",
};

export function describeField(name: string, schema: $ZodType, declared: FieldOptions = {}): Field {
  const outer = innermost(schema);
  const isList = outer.type === "array";
  const item = outer.type === "array" ? innermost(outer.element) : outer;
  const options = declared.options ?? choicesOf(item)?.map((value) => ({ value, label: String(value) }));
  const control = declared.control ?? inferControl(item, isList, options !== undefined);
  return { ...declared, name, schema, isList, item, options, control };
}

function inferControl(item: Definition, isList: boolean, hasOptions: boolean): Control {
  if (item.type === "file") return "file";
  if (isList) return "multiselect";
  if (hasOptions) return "select";
  if (takes(item, "boolean")) return "checkbox";
  if (takes(item, "number")) return "number";
  if (item.type === "date") return "date";
  const formats = checksOf(item).map((check) => ("format" in check ? controlsByFormat[check.format] : undefined));
  return formats.find(Boolean) ?? "text";
}

function choicesOf(item: Definition): (string | number)[] | undefined {
  if (item.type === "enum") return Object.values(item.entries);
  if (item.type === "literal" && !takes(item, "boolean")) return item.values.map(String);
  return undefined;
}

export function takes(item: Definition, type: "boolean" | "number"): boolean {
  if (item.type === "enum") return Object.values(item.entries).every((value) => typeof value === type);
  return item.type === "literal" ? item.values.every((value) => typeof value === type) : item.type === type;
}

/** A format such as z.email() or z.int() is its own first check. */
export function checksOf(item: Definition): $ZodChecks["_zod"]["def"][] {
  const checks = (item.checks ?? []).map((check) => check._zod.def);
  return ("check" in item ? [item, ...checks] : checks) as $ZodChecks["_zod"]["def"][];
}

/** What the schema is given for a control that was left empty. */
export function emptyValue({ schema, item, control, isList }: Field): unknown {
  if (isList) return [];
  if (control === "checkbox" && takes(item, "boolean")) return false;
  if (isNullable(schema)) return null;
  const takesText = !["number", "bigint", "boolean", "date", "file"].includes(item.type);
  return schema._zod.optin === undefined && takesText ? "" : undefined;
}

function isNullable(schema: $ZodType): boolean {
  const { def } = (schema as $ZodTypes)._zod;
  if (def.type === "nullable") return true;
  return "innerType" in def ? isNullable(def.innerType) : def.type === "pipe" && isNullable(def.in);
}

export function isChoice({ control }: Field): boolean {
  return control === "select" || control === "radio" || control === "multiselect" || control === "checkboxes";
}

/** Any value counts, so that a hidden "0" may stand before the box, as some programs send it. */
export function isTicked(texts: readonly string[]): boolean {
  return texts.some((text) => !/^(|0|false|off|no)$/i.test(text));
}
