import { type $ZodObject, type $ZodType, safeParse } from "zod/v4/core";
import { HttpError } from "../http/errors.ts";
import { declaredFields } from "../http/fields.ts";
import type { MultiDict } from "../http/multidict.ts";
import type { PathSchema } from "./expose.ts";

export function pathArguments(schema: PathSchema | undefined, segments: readonly string[]): unknown {
  if (schema && "_zod" in schema) return parseOr404(schema, segments);
  const schemas = schema ?? [];
  if (segments.length > schemas.length) throw new HttpError(404);
  return schemas.map((one, position) => {
    // Coercion would turn a missing segment into "undefined" or NaN.
    if (position >= segments.length && one._zod.optin !== "optional") throw new HttpError(404);
    return parseOr404(one, segments[position]);
  });
}

function parseOr404(schema: $ZodType, value: unknown): unknown {
  const result = safeParse(schema, value);
  if (!result.success) throw new HttpError(404);
  return result.data;
}

export function queryArguments(schema: $ZodObject | undefined, params: MultiDict): unknown {
  if (!schema) return {};
  const result = safeParse(schema, declaredFields(schema, params));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new HttpError(400, 'The value of "{name}" in the address is not valid. Correct it or leave it out.', {
    values: { name: String(issue?.path[0] ?? "") },
  });
}

export function declaredKeys(schema: $ZodObject | undefined): string[] {
  return schema ? Object.keys(schema._zod.def.shape) : [];
}
