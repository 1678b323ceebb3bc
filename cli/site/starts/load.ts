import definition from "skiff:app";
import type { Site } from "../../../framework/site/definition.ts";
import { openSite } from "../../../framework/site/open.ts";

export { definition };

export function open(folder: string, options?: { dev?: boolean }): Site {
  return openSite(folder, definition, options);
}
