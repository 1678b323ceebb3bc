// Finds today's percent-encoded path for a former one: an article's, a term's, or one that WordPress would have served.
import { pathOfMedium } from "../store/media-files.ts";
import { findOldUpload, originalOf } from "../store/old-uploads.ts";
import { findMovedArticle, findMovedTerm, isOldRoot } from "../store/redirects.ts";
import type { Blog } from "../store/schema.ts";
import { pathOfArticle, pathOfTerm } from "./paths.ts";

export async function newAddress(blog: Blog, path: string, below = ""): Promise<string | undefined> {
  return (await recorded(blog, path, below)) ?? (await oldFeed(blog, path)) ?? oldUpload(blog, path);
}

export async function newAddressOfQuery(
  blog: Blog,
  path: string,
  { feed, ...names }: Record<string, string | undefined>,
): Promise<string | undefined> {
  const folder = path.replace(/index\.php\/$/, "");
  const [name, value] = Object.entries(names).find(([, given]) => given) ?? [];
  if (name) return recorded(blog, `${folder}?${name}=${value}`, feed ? feedName(feed) : "");
  return oldFeed(blog, `${folder}feed/${feed}/`);
}

async function recorded(blog: Blog, path: string, below: string): Promise<string | undefined> {
  const article = await findMovedArticle(blog.db, path + below);
  if (article) return pathOfArticle(article);
  const term = await findMovedTerm(blog.db, path);
  return term && pathOfTerm(term) + below;
}

const feedName = (format: string | undefined): string => (format === "atom" ? "atom.xml" : "feed.xml");

async function oldFeed(blog: Blog, path: string): Promise<string | undefined> {
  const [, folder, format] = /^(.*?\/)(?:index\.php\/)?feed(?:\/(rss2?|rdf|atom))?\/?$/.exec(path) ?? [];
  if (!folder) return undefined;
  const term = await findMovedTerm(blog.db, folder);
  if (term) return term.kind === "category" ? pathOfTerm(term) + feedName(format) : undefined;
  return folder === "/" || (await isOldRoot(blog.db, folder)) ? `/${feedName(format)}` : undefined;
}

function oldUpload(blog: Blog, path: string): string | undefined {
  const old = /\/wp-content\/uploads\/(.+?)\/?$/.exec(path)?.[1];
  const file = old && (findOldUpload(blog, old) ?? findOldUpload(blog, originalOf(old)));
  return file ? pathOfMedium(file.name) : undefined;
}
