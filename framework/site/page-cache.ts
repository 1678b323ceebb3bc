import { join } from "node:path";
import { type ApacheCache, openApacheCache } from "../../cache/page-cache.ts";
import type { AnsweringCache } from "../caching/answer.ts";
import { publicFolder, type SiteConfig } from "./config.ts";

export function openSiteCache(siteFolder: string, config: SiteConfig): ApacheCache & AnsweringCache {
  const { url, headers, cacheTimeout: timeout, cdnLifetime = 0 } = config;
  const folder = join(publicFolder(siteFolder, config), "cache");
  const settings = JSON.stringify([url, headers, timeout, cdnLifetime]);
  return { ...openApacheCache({ folder, timeout }, { settings, cdnLifetime }), cdnLifetime };
}
