import { existsSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { configName, problemIn, type SiteConfig } from "./config.ts";

export function writeConfig(siteFolder: string, config: SiteConfig): void {
  const problem = problemIn(config);
  if (problem) throw new Error(`Nothing was saved: ${problem}.`);
  const file = join(siteFolder, configName);
  const draft = `${file}.${process.pid}.tmp`;
  const mode = existsSync(file) ? statSync(file).mode : 0o666;
  writeFileSync(draft, `${JSON.stringify(config, null, 2)}\n`, { flush: true, mode });
  renameSync(draft, file);
}
