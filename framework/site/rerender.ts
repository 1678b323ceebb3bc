import type { Site, SiteDefinition } from "./definition.ts";
import { warm } from "./warm.ts";

const maxPopularPages = 20;
const pageBudget = 1000;
const feedBudget = 3000;

/** Renders ahead of the visitors after a change. What the budgets leave out is rendered when first asked for. */
export async function rerender<Db>(site: Site<Db>, definition: SiteDefinition<Db>): Promise<void> {
  try {
    const pages = site.config.cacheTimeout > 0 ? await definition.popularPaths?.(site) : undefined;
    await warm(site, pages?.slice(0, maxPopularPages) ?? [], { budget: pageBudget });
    await warm(site, (await definition.feedPaths?.(site)) ?? [], { budget: feedBudget });
  } catch (error) {
    // The change is saved, so it must not be reported as failed.
    console.error("skiff: re-rendering after a change failed:", error);
  }
}
