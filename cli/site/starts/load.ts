import definition from "skiff:app";
import type { Site } from "../../../framework/site/definition.ts";
import { openSite } from "../../../framework/site/open.ts";
import { followUpload } from "../../../framework/site/upload-mark.ts";

export { definition };

export async function start(folder: string): Promise<Site> {
  await followUpload(folder);
  return open(folder);
}

export function open(folder: string, options?: { dev?: boolean }): Site {
  return openSite(folder, definition, options);
}
