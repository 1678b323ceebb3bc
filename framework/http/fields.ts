import type { $ZodObject, $ZodType, $ZodTypes } from "zod/v4/core";
import type { MultiDict } from "./multidict.ts";

/** The schema that raw input meets first, under optional, default, pipe and the like. */
export function innermost(schema: $ZodType): $ZodTypes["_zod"]["def"] {
  const { def } = (schema as $ZodTypes)._zod;
  if ("innerType" in def) return innermost(def.innerType);
  return def.type === "pipe" ? innermost(def.in) : def;
}

/** The declared fields that were sent: a list where the schema wants one, otherwise the first value. */
export function declaredFields<Value>(schema: $ZodObject, fields: MultiDict<Value>): Record<string, unknown> {
  const input: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(schema._zod.def.shape)) {
    const isList = innermost(field).type === "array";
    if (fields.has(name)) input[name] = isList ? fields.getlist(name) : fields.get(name);
    else if (isList && field._zod.optin !== "optional") input[name] = [];
  }
  return input;
}
