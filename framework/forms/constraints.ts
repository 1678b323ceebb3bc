import { safeParse } from "zod/v4/core";
import { checksOf, emptyValue, type Field } from "./field.ts";

/** What the browser can check before it sends the form. */
export interface Constraints {
  required: boolean;
  min?: string | number;
  max?: string | number;
  step?: string | number;
  minlength?: number;
  maxlength?: number;
  accept?: string;
}

export function constraintsOf(field: Field): Constraints {
  const found: Constraints = { required: isRequired(field) };
  const checks = checksOf(field.item);
  const isWhole = checks.some((check) => check.check === "number_format" && check.format.includes("int"));
  if (field.control === "number" && !isWhole) found.step = "any";
  for (const check of checks) {
    if (check.check === "min_length" && check.minimum > 1) found.minlength = check.minimum;
    if (check.check === "max_length") found.maxlength = check.maximum;
    if (check.check === "length_equals") found.minlength = found.maxlength = check.length;
    if (check.check === "mime_type") found.accept = check.mime.join(",");
    if (check.check !== "greater_than" && check.check !== "less_than") continue;
    const [side, inward] = check.check === "greater_than" ? (["min", 1] as const) : (["max", -1] as const);
    if (check.value instanceof Date) found[side] = dateText(field, check.value);
    else found[side] = Number(check.value) + (isWhole && !check.inclusive ? inward : 0);
  }
  return { ...found, accept: field.accept ?? found.accept };
}

/** A Date as its control writes it, in UTC. */
export function dateText({ control }: Field, date: Date): string {
  return date.toISOString().slice(0, control === "date" ? 10 : 16);
}

function isRequired(field: Field): boolean {
  try {
    return !safeParse(field.schema, emptyValue(field)).success;
  } catch {
    // An asynchronous check cannot run here. It still runs when the form is read.
    return false;
  }
}
