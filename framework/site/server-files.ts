import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { apacheRules, privateFolderRules } from "../../cache/apache-rules.ts";
import { freshnessHeaders } from "../caching/answer.ts";
import { launcherScript } from "../hosts/launcher.ts";
import { baseOf } from "../http/urls.ts";
import { releaseOf } from "./code-list.ts";
import { publicFolder, readConfig } from "./config.ts";
import { builtHeaders, siteHeaders } from "./headers.ts";
import { openSiteCache } from "./page-cache.ts";
import { publishAssets } from "./theme.ts";
import { copyOfCode, isSameFolder, markName } from "./upload-mark.ts";
import { writeConfig } from "./write-config.ts";

const begin = "# BEGIN Skiff";
const end = "# END Skiff";
const marked = new RegExp(`^${begin}[^]*?^${end}`, "m");

/** The part of a build that needs no bundler, so a site's own command and its admin can do it too. */
export function writeServerFiles(folder: string, url?: string, { withRules = true } = {}): void {
  if (url !== undefined) writeConfig(folder, { ...readConfig(folder), url });
  const web = publicFolder(folder);
  mkdirSync(web, { recursive: true, mode: 0o755 });
  replaceFile(join(web, "index.cgi"), launcherScript(), 0o755);
  if (withRules) writeRules(join(web, ".htaccess"), rulesBlock(folder));
  if (withRules && !isSameFolder(web, folder))
    writeRules(join(folder, ".htaccess"), betweenMarks(privateFolderRules()));
  if (!isSameFolder(pathIn(web, ".skiff-site") ?? dirname(realpathSync(web)), folder)) {
    replaceFile(join(web, ".skiff-site"), `${wayBetween(web, folder)}\n`, 0o644);
  }
  renewPublicFiles(folder);
}

/** Makes the assets and pages those of the code that is now in app/. */
export function renewPublicFiles(folder: string): void {
  publishAssets(folder);
  openSiteCache(folder, readConfig(folder)).clear();
  const copy = copyOfCode(folder);
  if (copy) replaceFile(join(publicFolder(folder), markName), `${copy}\n${releaseOf(join(folder, "app"))}\n`, 0o644);
}

export function hasCurrentRules(folder: string, htaccess: string): boolean {
  return marked.exec(htaccess)?.[0] === rulesBlock(folder);
}

/** What Apache reads before Skiff's rules. */
export function beforeOwnRules(htaccess: string): string {
  return htaccess.split(begin)[0] ?? "";
}

/** A relative path, past any links, that means the same on every system. */
export function wayBetween(from: string, to: string): string {
  return relative(realpathSync(from), realpathSync(to)).replaceAll(sep, "/");
}

/** The path in a file such as .skiff-site, read as the launcher reads it. */
export function pathIn(folder: string, name: string): string | undefined {
  if (!existsSync(join(folder, name))) return undefined;
  const line = readFileSync(join(folder, name), "utf8").split("\n")[0]?.trim();
  return line ? resolve(realpathSync(folder), line) : undefined;
}

/** A copy of public/ in one of the places where hosts keep the web root. */
export function otherWebRoot(siteFolder: string, web: string): string | undefined {
  return ["public_html", "public_html/cgi-bin", "cgi-bin", "httpdocs", "htdocs", "www"]
    .map((name) => resolve(siteFolder, "..", name))
    .find((other) => {
      const named = pathIn(other, ".skiff-site");
      return named && isSameFolder(named, siteFolder) && !isSameFolder(other, web);
    });
}

function rulesBlock(folder: string): string {
  const config = readConfig(folder);
  const { cdnLifetime = 0, apacheOptions = true } = config;
  return betweenMarks(
    apacheRules({
      mountPath: baseOf(config.url).mountPath,
      headers: siteHeaders({ headers: builtHeaders(folder) }, config),
      pageHeaders: freshnessHeaders(cdnLifetime),
      cdnLifetime,
      options: apacheOptions,
    }),
  );
}

function betweenMarks(rules: string): string {
  return `${begin} ("skiff build" rewrites the lines between these marks)\n${rules.trim()}\n${end}`;
}

/** Keeps what the owner or the host's control panel has added outside the marks. */
function writeRules(file: string, block: string): void {
  const old = existsSync(file) ? readFileSync(file, "utf8").replace(/^\ufeff|\r(?=\n)/g, "") : "";
  replaceFile(file, marked.test(old) ? old.replace(marked, () => block) : `${old && `${old}\n`}${block}\n`, 0o644);
}

/** In one step, since the web server may be reading the file. */
function replaceFile(file: string, text: string, mode: number): void {
  const draft = join(dirname(file), `.skiff-${process.pid}.tmp`);
  writeFileSync(draft, text);
  chmodSync(draft, mode);
  // suEXEC wants the script to belong to the owner of its folder.
  if (process.getuid?.() === 0) chownSync(draft, statSync(dirname(file)).uid, statSync(dirname(file)).gid);
  renameSync(draft, file);
}
