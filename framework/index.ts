export { adminOnly, currentUser, requireUser } from "./accounts/guards.ts";
export type { User } from "./accounts/schema.ts";
export { sign, verify } from "./accounts/signing.ts";
export { adminArea } from "./admin/area.ts";
export { redirectWithNotice } from "./admin/notice.ts";
export { adminView } from "./admin/view.ts";
export { createTable, dialectOf, insertedId, type Migration } from "./database/migration.ts";
export { createApp } from "./dispatch/app.ts";
export { type Answer, byMethod, type Call, type Endpoint, expose, type Settings } from "./dispatch/expose.ts";
export { files } from "./dispatch/files.ts";
export { mount } from "./dispatch/mount.ts";
export { branch, lazy } from "./dispatch/tree.ts";
export { type View, view } from "./dispatch/view.ts";
export { FetchError } from "./fetching/error.ts";
export { type Fetched, fetchLimited } from "./fetching/fetch.ts";
export { visitInTurns } from "./fetching/turns.ts";
export { defineForm, type FormState } from "./forms/define.ts";
export { runCgi } from "./hosts/cgi.ts";
export { HttpError } from "./http/errors.ts";
export { MultiDict } from "./http/multidict.ts";
export { redirect } from "./http/redirect.ts";
export { feeds, feedsXml } from "./publishing/feed-routes.ts";
export type { Feed, FeedEntry } from "./publishing/feeds.ts";
export { publicErrorPage, publicPages } from "./publishing/page.ts";
export { pagingXml, readPage } from "./publishing/paging.ts";
export { robots } from "./publishing/robots.ts";
export { publicSearch } from "./publishing/search-page.ts";
export { contentSecurityPolicy } from "./publishing/security-policy.ts";
export { type SitemapSection, sitemap } from "./publishing/sitemap.ts";
export {
  clearSearchIndex,
  createSearchIndex,
  indexDocument,
  removeDocument,
  searchMatches,
} from "./search/documents.ts";
export { parseSearch, type SearchQuery } from "./search/query.ts";
export { markMatches, searchSnippet } from "./search/snippet.ts";
export { foldedWords } from "./search/words.ts";
export { readSettings, type SiteSettings, writeSettings } from "./settings/store.ts";
export { type CronRun, defineSite, type ImportRun, type Site } from "./site/definition.ts";
export { admitSubmission } from "./spam/admit.ts";
export { discoverFeeds } from "./syndication/discover.ts";
export type { ParsedEntry } from "./syndication/feed.ts";
export { readFeed } from "./syndication/read.ts";
export { parseDate } from "./text/dates.ts";
export { decodeText } from "./text/decode.ts";
export { localTime } from "./text/local-time.ts";
export { slugify } from "./text/slugify.ts";
