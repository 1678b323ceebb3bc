// The XML that themes receive. It is a contract (docs/themes.md): add to it, but never rename or remove.
import { feedsXml, type SiteSettings, type View, view } from "skiff-cgi";
import { type Xml, xml } from "skiff-cgi/templates";
import { localTime } from "../local-time.ts";
import { type ArticleHeading, pagesInMenu } from "../store/articles.ts";
import type { Blog } from "../store/schema.ts";
import { listTerms, type TermLink } from "../store/terms.ts";
import { pathOfArticle, pathOfTerm } from "./paths.ts";

const PAGES_IN_MENU = 8;
const CATEGORIES_IN_MENU = 30;

export interface PageHead {
  kind:
    | "front"
    | "category"
    | "tag"
    | "article"
    | "page"
    | "comment"
    | "error"
    | "search"
    | "archive"
    | "year"
    | "month"
    | "terms";
  title?: string;
  description?: string;
  /** Where the page lives. An error has no address of its own. */
  path?: string;
  /** The picture for link previews, at an absolute address. */
  image?: { src: string; alt: string };
}

export async function pageView(
  stylesheet: string,
  blog: Blog,
  settings: SiteSettings,
  head: PageHead,
  content: Xml,
): Promise<View> {
  return view(stylesheet, await pageDocument(blog, settings, head, content), { language: settings.language });
}

async function pageDocument(blog: Blog, settings: SiteSettings, head: PageHead, content: Xml): Promise<Xml> {
  const href = head.path && blog.url(head.path);
  const canonical = head.path && blog.absoluteUrl(head.path);
  return xml`<page kind="${head.kind}" href="${href}" canonical="${canonical}">${[
    await siteXml(blog, settings),
    textElement.title(head.title),
    textElement.description(head.description),
    head.image && xml`<image src="${head.image.src}" alt="${head.image.alt}"/>`,
    content,
  ]}</page>`;
}

const textElement = {
  title: (text?: string): Xml | undefined => (text ? xml`<title>${text}</title>` : undefined),
  description: (text?: string): Xml | undefined => (text ? xml`<description>${text}</description>` : undefined),
};

async function siteXml(blog: Blog, settings: SiteSettings): Promise<Xml> {
  const pages = await pagesInMenu(blog.db, PAGES_IN_MENU);
  const categories = await listTerms(blog.db, "category", { offset: 0, limit: CATEGORIES_IN_MENU });
  const link = (path: string, text: string): Xml => xml`<link href="${blog.url(path)}">${text}</link>`;
  return xml`<site href="${blog.url("/")}" language="${settings.language}">${[
    textElement.title(settings.title),
    textElement.description(settings.description),
    feedsXml(blog.url("/")),
    xml`<search href="${blog.url("/search")}"/>`,
    xml`<archive href="${blog.url("/archive/")}"/>`,
    xml`<menu name="pages">${pages.map((page) => link(pathOfArticle(page), page.title || page.path.slice(1, -1)))}</menu>`,
    xml`<menu name="categories">${categories.map((term) => link(pathOfTerm(term), term.name))}</menu>`,
  ]}</site>`;
}

/** An article in a listing or, with its body and neighbours as `more`, on its own page. */
export function articleXml(blog: Blog, article: ArticleHeading & { terms: TermLink[] }, more?: Xml): Xml {
  const published = localTime(article.published_at, article.utc_offset);
  const updated = localTime(article.updated_at, article.utc_offset);
  return xml`<article id="${article.id}" href="${blog.url(pathOfArticle(article))}">${[
    textElement.title(article.title),
    article.author && xml`<author>${article.author}</author>`,
    xml`<published year="${published.year}" month="${published.month}" day="${published.day}">${published.iso}</published>`,
    article.updated_at > article.published_at &&
      xml`<updated year="${updated.year}" month="${updated.month}" day="${updated.day}">${updated.iso}</updated>`,
    article.terms.map((term) => termXml(blog, term)),
    article.summary && xml`<summary>${article.summary}</summary>`,
    more,
  ]}</article>`;
}

export function termXml(blog: Blog, term: TermLink): Xml {
  const href = blog.url(pathOfTerm(term));
  return term.kind === "category"
    ? xml`<category slug="${term.slug}" href="${href}">${term.name}</category>`
    : xml`<tag slug="${term.slug}" href="${href}">${term.name}</tag>`;
}
