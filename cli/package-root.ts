import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The installed skiff-cgi package, whether this code runs from its source or from dist/. */
export function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "cli", "starter")) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}
