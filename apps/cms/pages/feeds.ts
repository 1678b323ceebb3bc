import { type Endpoint, expose, type Feed, readSettings } from "skiff-cgi";
import { latestArticles } from "../store/articles.ts";
import type { Blog } from "../store/schema.ts";
import { withTerms } from "../store/terms.ts";
import { htmlForFeed } from "./links.ts";
import { pathOfArticle } from "./paths.ts";

const ARTICLES_IN_FEED = 20;

export function feedAt(blog: Blog, path: string, write: (feed: Feed) => Response): Endpoint {
  return expose({ cache: true }, async () => write(await readFeed(blog, path)));
}

async function readFeed(blog: Blog, path: string): Promise<Feed> {
  const { feedId, title, description, language } = await readSettings(blog.db);
  const articles = await withTerms(blog.db, await latestArticles(blog.db, ARTICLES_IN_FEED));
  return {
    id: feedId,
    title,
    description,
    language,
    url: blog.absoluteUrl("/"),
    selfUrl: blog.absoluteUrl(path),
    entries: articles.map((article) => ({
      id: article.feed_id,
      title: article.title,
      url: blog.absoluteUrl(pathOfArticle(article)),
      author: article.author,
      published: article.published_at,
      updated: Math.max(article.updated_at, article.published_at),
      summary: article.summary,
      html: htmlForFeed(blog, article),
      categories: [...new Set(article.terms.map((term) => term.name))],
    })),
  };
}
