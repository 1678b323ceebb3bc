import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { readConfig } from "../../framework/site/config.ts";

/** A built site's own code, which may be of another release than this command. */
export function siteCode(folder: string): typeof import("./starts/site.ts") {
  const file = resolve(folder, "app", "site.cjs");
  if (existsSync(file)) return createRequire(file)(file);
  readConfig(folder);
  throw new Error(`The site in ${folder} has no code; run "skiff build ${folder}".`);
}
