import { type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { key, type Page, type PageCache } from "../../cache/index.ts";
import type { HostedSite } from "./hosted.ts";
import { mountPathOf, serverTarget } from "./request-target.ts";

const maxBytes = 16 * 1024 * 1024;
const bytesOfBookkeeping = 2048;
// File times are coarse and inodes are reused, so a younger file could be replaced by one that looks the same.
const settlingTime = 2000;

interface Kept {
  page: Page;
  cache: PageCache;
  file: string;
  stats: Stats;
}

const statsOf = (file: string): Stats | undefined => {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    // The site reads the cache again, and logs what is wrong with it.
    return undefined;
  }
};

function isCurrent({ page, file, stats }: Kept): boolean {
  const now = statsOf(file);
  return now?.ino === stats.ino && now.ctimeMs === stats.ctimeMs && page.expires > Date.now();
}

/**
 * Makes the function that finds a request target's cached page, and keeps it in memory.
 * Each hit costs one stat of the entry's file, so a purge or clear by any process counts at once.
 */
export function keptPages(
  site: Pick<HostedSite, "cache" | "config" | "publicFolder">,
): (target: string) => Page | undefined {
  const mountPath = mountPathOf(site.config.url);
  const folder = join(site.publicFolder, "cache", "pages");
  const kept = new Map<string, Kept>();
  let bytes = 0;

  function keep(target: string, entry: Kept): void {
    const size = entry.page.body.length + target.length + bytesOfBookkeeping;
    if (size > maxBytes / 8 || Date.now() - entry.stats.ctimeMs < settlingTime) return;
    bytes += size;
    if (bytes > maxBytes) {
      kept.clear();
      bytes = size;
    }
    // A small file is read into a shared block of 8 kB, all of which it would keep alive.
    const body = Buffer.from(new Uint8Array(entry.page.body).buffer);
    kept.set(target, { ...entry, page: { ...entry.page, body } });
  }

  return (target) => {
    const { cache } = site;
    const known = kept.get(target);
    if (known?.cache === cache && isCurrent(known)) return known.page;
    kept.delete(target);
    const pageKey = key(serverTarget(target, mountPath));
    const file = `${folder}/${pageKey}.meta`;
    // Before the read: if the entry is replaced in between, the next hit sees a change.
    const stats = statsOf(file);
    const page = stats && cache.read(pageKey);
    if (page) keep(target, { page, cache, file, stats });
    return page;
  };
}
