import type { Site, SiteDefinition } from "../framework/site/definition.ts";

export interface App {
  definition: SiteDefinition;
  open(folder: string, options?: { dev?: boolean }): Site;
}

export async function withSite<Result>(
  app: App,
  folder: string,
  work: (site: Site, definition: SiteDefinition) => Promise<Result>,
): Promise<Result> {
  const site = app.open(folder);
  try {
    return await work(site, app.definition);
  } finally {
    await site.close();
  }
}
