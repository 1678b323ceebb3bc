import { existsSync, realpathSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { damagedFiles, releaseOf } from "./code-list.ts";
import { publicFolder, type SiteConfig } from "./config.ts";
import { renewPublicFiles, writeServerFiles } from "./server-files.ts";
import { hasPublicMoved, readMark } from "./upload-mark.ts";
import { writeConfig } from "./write-config.ts";

export function finishUpload(siteFolder: string, config: SiteConfig): void {
  const web = publicFolder(siteFolder, config);
  const app = join(siteFolder, "app");
  // A command must not fill a folder that a slip in the configuration has named.
  if (!existsSync(web)) throw new Error(`There is no folder ${web}.`);
  if (hasPublicMoved(siteFolder, config)) {
    const way = relative(realpathSync(siteFolder), realpathSync(web)).replaceAll(sep, "/");
    writeConfig(siteFolder, { ...config, public: way || "." });
  }
  const [lacking] = damagedFiles(app, (name) => !name.startsWith("vendor/"));
  if (lacking) throw new Error(`app/${lacking} is missing or damaged.`);
  if (readMark(web)[1] === releaseOf(app)) renewPublicFiles(siteFolder);
  // The owner may have deleted .htaccess because the host refuses it.
  else writeServerFiles(siteFolder, undefined, { withRules: existsSync(join(web, ".htaccess")) });
}
