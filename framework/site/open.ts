import { join, resolve } from "node:path";
import { createViews, openTranslator, type Translator } from "../../templates/index.ts";
import { openDatabase } from "../database/open.ts";
import { devViews } from "../dev/views.ts";
import { createApp } from "../dispatch/app.ts";
import { files } from "../dispatch/files.ts";
import { Overlay } from "../dispatch/tree.ts";
import { baseOf, urlsUnder } from "../http/urls.ts";
import { publicFolder, readConfig } from "./config.ts";
import type { Site, SiteDefinition } from "./definition.ts";
import { openSiteCache } from "./page-cache.ts";
import { themeFolders } from "./theme.ts";
import { warm } from "./warm.ts";

const maxPopularPages = 20;
const rerenderBudget = 1000;
const safetyHeaders = { "x-content-type-options": "nosniff", "referrer-policy": "strict-origin-when-cross-origin" };

export function openSite<Db>(siteFolder: string, definition: SiteDefinition<Db>, { dev = false } = {}): Site<Db> {
  const folder = resolve(siteFolder);
  const config = { ...readConfig(folder), ...(dev && { cacheTimeout: 0 }) };
  const cache = openSiteCache(folder, config);
  const db = openDatabase<Db>(folder, config.database, definition.migrations ?? []);
  const translators = new Map<string, Translator>();
  let openBatches = 0;

  const site: Site<Db> = {
    folder,
    config,
    cache,
    db,
    ...urlsUnder(baseOf(config.url)),
    async write(change) {
      let hold: { release(): void } | undefined;
      const committed = db.transaction().execute(async (transaction) => {
        const result = await change(transaction);
        // Before the commit, so that a process killed just after it leaves no stale page.
        hold = cache.hold();
        return result;
      });
      const result = await committed.finally(() => hold?.release());
      if (openBatches === 0) await rerender();
      return result;
    },
    async batch(writes) {
      openBatches++;
      try {
        return await writes();
      } finally {
        if (--openBatches === 0) await rerender();
      }
    },
    async translator(language, domain = "skiff") {
      const name = `${domain} ${language}`;
      const translator = translators.get(name) ?? (await openTranslator({ folders: themes, language, domain }));
      if (!dev) translators.set(name, translator);
      return translator;
    },
    fetch: async (request, env = {}) => app.fetch(request, env),
    close: () => db.destroy(),
  };

  async function rerender(): Promise<void> {
    try {
      const paths = config.cacheTimeout > 0 ? await definition.popularPaths?.(site) : undefined;
      await warm(site, paths?.slice(0, maxPopularPages) ?? [], { budget: rerenderBudget });
    } catch (error) {
      // The change is saved, so it must not be reported as failed.
      console.error("skiff: re-rendering after a change failed:", error);
    }
  }

  const themes = themeFolders(folder);
  const fileRoutes = {
    assets: files(...themes.map((theme) => join(theme, "assets"))),
    media: files(join(publicFolder(folder), "media")),
  };
  const app = createApp(new Overlay(fileRoutes, definition.root(site)), {
    url: config.url,
    cache: dev ? undefined : cache,
    views: (dev ? devViews : createViews)({ folders: themes, extensions: definition.extensions }),
    revealError: dev ? async (thrown) => (await import("../dev/failure-page.ts")).failurePage(thrown) : undefined,
    headers: { ...safetyHeaders, ...definition.headers },
    errorPage: (error) => definition.errorPage?.(site, error) ?? error.message,
    nextChange: async () => definition.nextChange?.(site),
  });
  return site;
}
