import { type HttpError, readSettings, type View } from "skiff-cgi";
import { type Xml, xml } from "skiff-cgi/templates";
import { listArticles } from "../store/articles.ts";
import type { Blog } from "../store/schema.ts";
import { pageView } from "./document.ts";
import { pathOfArticle } from "./paths.ts";

const SUGGESTIONS = 5;

export async function errorPage(blog: Blog, error: HttpError): Promise<View> {
  const settings = await readSettings(blog.db);
  const message = error.translated(await blog.translator(settings.language));
  const content = xml`<error status="${error.status}">${message}</error>${error.status === 404 && (await latestXml(blog))}`;
  return pageView("error", blog, settings, { kind: "error" }, content);
}

async function latestXml(blog: Blog): Promise<Xml> {
  const articles = await listArticles(blog.db, { offset: 0, limit: SUGGESTIONS });
  const links = articles
    .filter((article) => article.title)
    .map((article) => xml`<link href="${blog.url(pathOfArticle(article))}">${article.title}</link>`);
  return xml`<menu name="latest">${links}</menu>`;
}
