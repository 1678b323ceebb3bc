import { readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { publicFolder, readConfig, type SiteConfig } from "./config.ts";

export const codeListName = "files.json";

/** In the public folder: which copy of app/ it was filled from, and on a second line which release that was. */
export const markName = ".skiff-code";

/** Changes when app/ is uploaded, so a mark that was made on another machine never fits. */
export function copyOfCode(siteFolder: string): string | undefined {
  const list = statSync(join(siteFolder, "app", codeListName), { throwIfNoEntry: false });
  return list && `${list.ino} ${list.mtimeMs}`;
}

export function readMark(web: string): string[] {
  try {
    return readFileSync(join(web, markName), "utf8").split(/\r?\n/);
  } catch {
    return [];
  }
}

export function isSameFolder(one: string, other: string): boolean {
  if (one === other) return true;
  const [a, b] = [one, other].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}

/** Whether the launcher is somewhere other than where commands would look for the cache. */
export function hasPublicMoved(
  siteFolder: string,
  config: SiteConfig,
  web = publicFolder(siteFolder, config),
): boolean {
  return !isSameFolder(web, resolve(siteFolder, config.public ?? "public"));
}

/** Call it before opening a site: newly uploaded code must not run beside the pages and assets of the old. */
export async function followUpload(siteFolder: string): Promise<void> {
  const config = readConfig(siteFolder);
  const copy = copyOfCode(siteFolder);
  if (!copy) return;
  if (readMark(publicFolder(siteFolder, config))[0] === copy && !hasPublicMoved(siteFolder, config)) return;
  try {
    (await import("./finish-upload.ts")).finishUpload(siteFolder, config);
  } catch (error) {
    console.error(`skiff: the upload is not finished; run "skiff doctor". ${(error as Error).message}`);
  }
}
