import { existsSync } from "node:fs";
import { join } from "node:path";
import { damagedFiles, releaseOf } from "./code-list.ts";
import { publicFolder, type SiteConfig } from "./config.ts";
import { otherWebRoot, renewPublicFiles, wayBetween, writeServerFiles } from "./server-files.ts";
import { hasPublicMoved, readMark } from "./upload-mark.ts";
import { writeConfig } from "./write-config.ts";

export function finishUpload(siteFolder: string, config: SiteConfig): void {
  const web = findWebRoot(siteFolder, config);
  const app = join(siteFolder, "app");
  if (hasPublicMoved(siteFolder, config, web)) {
    writeConfig(siteFolder, { ...config, public: wayBetween(siteFolder, web) || "." });
  }
  const [lacking] = damagedFiles(app, (name) => !name.startsWith("vendor/"));
  if (lacking) throw new Error(`app/${lacking} is missing or damaged.`);
  if (readMark(web)[1] === releaseOf(app)) renewPublicFiles(siteFolder);
  // The owner may have deleted .htaccess because the host refuses it.
  else writeServerFiles(siteFolder, undefined, { withRules: existsSync(join(web, ".htaccess")) });
}

/** A command must not fill a folder that the web server does not show. */
export function findWebRoot(siteFolder: string, config: SiteConfig): string {
  const web = publicFolder(siteFolder, config);
  const found = existsSync(web) ? web : !config.public && otherWebRoot(siteFolder, web);
  if (found) return found;
  throw new Error(
    `There is no folder ${web}. If it was moved, write the way there as "public" in skiff.config.json; if it is lost, run "skiff build".`,
  );
}
