import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { decodeText, type Site } from "skiff-cgi";
import * as z from "zod/mini";

// No dot and no slash, so a name cannot leave the folder.
export const Name = z.string().check(z.regex(/^[\p{L}\p{M}\p{N}_-]{1,60}$/u));

const fileOf = (site: Site, name: string): string => join(site.folder, "data", "pages", `${name}.md`);

export function readPage(site: Site, name: string): { text: string; version: string } | undefined {
  if (!existsSync(fileOf(site, name))) return undefined;
  const text = decodeText(readFileSync(fileOf(site, name)), { warn: console.warn });
  return { text, version: createHash("sha256").update(text).digest("hex") };
}

/** Saves if the page still has that version ("" for a new page). site.write lets in one process at a time. */
export function savePage(site: Site, name: string, text: string, version: string): Promise<boolean> {
  return site.write(async () => {
    if ((readPage(site, name)?.version ?? "") !== version) return false;
    const file = fileOf(site, name);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(`${file}.new`, text, { flush: true });
    const hold = site.cache.hold(); // A crash just after the rename must leave no old page in the cache.
    renameSync(`${file}.new`, file);
    hold.release();
    return true;
  });
}
