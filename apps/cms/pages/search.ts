import {
  type Endpoint,
  expose,
  HttpError,
  markMatches,
  pagingXml,
  parseSearch,
  readPage,
  readSettings,
  type SearchQuery,
  searchSnippet,
  type View,
  view,
} from "skiff-cgi";
import { type Xml, xml } from "skiff-cgi/templates";
import * as z from "zod/mini";
import type { Blog } from "../store/schema.ts";
import { searchArticles, searchableText } from "../store/search.ts";
import { withTerms } from "../store/terms.ts";
import { articleXml, pageView } from "./document.ts";
import { PageNumber } from "./listing.ts";

const RESULTS_PER_PAGE = 10;
const Query = z.object({ q: z.optional(z.string()), page: z.optional(PageNumber) });

/** /search?q=. Never cached: anyone could fill the cache with queries. */
export function searchPage(blog: Blog): Endpoint {
  return expose({ query: Query }, async ({ query: { q = "", page = "1" } }) => {
    const typed = q.replace(/[\s\p{Cc}]+/gu, " ").trim();
    const settings = await readSettings(blog.db);
    const answer = async (status: number, content: Xml): Promise<View> => {
      const { name, document, options } = await pageView(
        "search",
        blog,
        settings,
        { kind: "search" },
        xml`<query>${typed}</query>${content}`,
      );
      return view(name, document, { ...options, status, headers: { "x-robots-tag": "noindex" } });
    };
    let query: SearchQuery;
    try {
      query = parseSearch(typed);
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      const message = error.translated(await blog.translator(settings.language));
      return answer(error.status, xml`<error status="${error.status}">${message}</error>`);
    }
    return answer(200, await resultsXml(blog, typed, query, Number(page)));
  });
}

async function resultsXml(blog: Blog, typed: string, query: SearchQuery, number: number): Promise<Xml> {
  const page = await readPage({ number, size: RESULTS_PER_PAGE }, (range) => searchArticles(blog.db, query, range));
  const articles = (await withTerms(blog.db, page.items)).map((article) => {
    const title = markMatches(article.title, query);
    const snippet = searchSnippet(searchableText(article), query);
    return articleXml(
      blog,
      article,
      xml`<match kind="${article.kind}"><title>${title}</title><snippet>${snippet}</snippet></match>`,
    );
  });
  const paging = pagingXml(page, (other) => blog.url("/search", { q: typed, page: other > 1 ? other : undefined }));
  return xml`<listing>${articles}</listing>${paging}`;
}
