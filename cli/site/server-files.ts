import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { apacheRules } from "../../cache/apache-rules.ts";
import { launcherScript } from "../../framework/hosts/launcher.ts";
import { baseOf } from "../../framework/http/urls.ts";
import { publicFolder, readConfig } from "../../framework/site/config.ts";
import { openSiteCache } from "../../framework/site/page-cache.ts";
import { publishAssets } from "../../framework/site/theme.ts";
import { writeConfig } from "../../framework/site/write-config.ts";

const begin = "# BEGIN Skiff";
const end = "# END Skiff";

/** The part of a build that needs no bundler, so a site's own command can do it too. */
export function writeServerFiles(folder: string, url?: string): void {
  if (url !== undefined) writeConfig(folder, { ...readConfig(folder), url });
  const config = readConfig(folder);
  const web = publicFolder(folder);
  mkdirSync(web, { recursive: true });
  writeFileSync(join(web, "index.cgi"), launcherScript());
  chmodSync(join(web, "index.cgi"), 0o755);
  writeRules(join(web, ".htaccess"), apacheRules({ mountPath: baseOf(config.url).mountPath }));
  publishAssets(folder);
  openSiteCache(folder, config).clear();
}

/** Keeps what the owner or the host's control panel has added outside the marks. */
function writeRules(file: string, rules: string): void {
  const block = `${begin} ("skiff build" rewrites the lines between these marks)\n${rules.trim()}\n${end}`;
  const old = existsSync(file) ? readFileSync(file, "utf8") : "";
  const marked = new RegExp(`^${begin}[^]*?^${end}`, "m");
  writeFileSync(file, marked.test(old) ? old.replace(marked, () => block) : `${old && `${old}\n`}${block}\n`);
}
