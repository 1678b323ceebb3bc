// Which pages to render ahead of their visitors.
import type { Directory } from "../store/schema.ts";
import { directorySettings } from "../store/settings.ts";
import { loadTrees } from "../store/trees.ts";
import { listingCounts } from "../store/websites.ts";
import { feedPaths } from "./feeds.ts";
import { pathOfNode } from "./paths.ts";
import { sitemapSections } from "./sitemap.ts";

const POPULAR_CATEGORIES = 4;

/** The front page, and the largest categories that it links to. */
export async function popularPaths({ db }: Directory): Promise<string[]> {
  const { choices1, choices2 } = await listingCounts(db, await loadTrees(db), { node1: 0, node2: 0 });
  const largest = [...choices1, ...choices2].sort((a, b) => b.count - a.count).slice(0, POPULAR_CATEGORIES);
  return ["/", ...largest.map(pathOfNode)];
}

export async function allPaths(directory: Directory): Promise<string[]> {
  const paths = [...(await feedPaths()), "/sitemap.xml"];
  if ((await directorySettings(directory.db)).suggestions) paths.push("/suggest");
  for (const section of sitemapSections(directory)) {
    for (const { path } of await section.list({ offset: 0, limit: await section.count() })) paths.push(path);
  }
  return paths;
}
