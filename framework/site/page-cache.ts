import { join } from "node:path";
import { openCache, type PageCache } from "../../cache/index.ts";
import { publicFolder, type SiteConfig } from "./config.ts";

export function openSiteCache(siteFolder: string, config: SiteConfig): PageCache {
  return openCache({ folder: join(publicFolder(siteFolder), "cache"), timeout: config.cacheTimeout });
}
