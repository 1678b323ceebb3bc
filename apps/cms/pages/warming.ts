// Which pages to render ahead of their visitors.
import { readSettings } from "skiff-cgi";
import { countArticles, listArticles, visibleAddress } from "../store/articles.ts";
import type { Blog } from "../store/schema.ts";
import { withTerms } from "../store/terms.ts";
import { feedPaths } from "./feeds.ts";
import { pathOfArticle, pathOfPage, pathOfTerm } from "./paths.ts";
import { sitemapSections } from "./sitemap.ts";

export async function popularPaths(blog: Blog): Promise<string[]> {
  const newest = await listArticles(blog.db, { offset: 0, limit: 1 });
  return ["/", ...newest.map(pathOfArticle)];
}

/** An article's page, and the first page of each listing it is filed under. */
export async function pathsShowing(blog: Blog, id: number): Promise<string[]> {
  const articles = await withTerms(blog.db, await visibleAddress(blog.db, id));
  return articles.flatMap((article) => [pathOfArticle(article), ...article.terms.map(pathOfTerm)]);
}

export async function allPaths(blog: Blog): Promise<string[]> {
  const paths = new Set([...(await popularPaths(blog)), ...(await feedPaths(blog)), "/sitemap.xml"]);
  for (const section of sitemapSections(blog)) {
    const entries = await section.list({ offset: 0, limit: await section.count() });
    // Newest first: if the cache fills up, it is the oldest articles that stay cold.
    for (const entry of entries.reverse()) paths.add(entry.path);
  }
  const { pageSize } = await readSettings(blog.db);
  const lastPage = Math.ceil((await countArticles(blog.db, "article")) / pageSize);
  for (let number = 2; number <= lastPage; number++) paths.add(pathOfPage("/", number));
  return [...paths];
}
