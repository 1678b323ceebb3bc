import type { Generated, Kysely } from "kysely";
import type { Site } from "skiff-cgi";

export type ArticleKind = "article" | "page";
/** Visitors see only "published", and only from its publish time on: a future time is what scheduling means. */
export type ArticleStatus = "draft" | "published" | "private" | "trash";
export type SourceFormat = "markdown" | "html";
export type TermKind = "category" | "tag";

/** Dated articles and standalone pages. Times are milliseconds since 1970. */
export interface ArticlesTable {
  id: Generated<number>;
  kind: ArticleKind;
  status: ArticleStatus;
  /** Below the site's root and not percent-encoded: /2024/03/09/slug/ or /slug/. */
  path: string;
  slug: string;
  published_at: number;
  /** Minutes east of UTC where the author was. Dates are shown in this offset, so they never shift a day. */
  utc_offset: number;
  updated_at: number;
  /** Rises with each save, so that a save based on an older version can be refused. */
  version: number;
  import_key: string | null;
  import_hash: string | null;
  format: SourceFormat;
  feed_id: string;
  title: string;
  author: string;
  /** Plain text for listings: made from the excerpt, or else from the opening of the article. */
  summary: string;
  html: string;
  /** The author's own summary, or empty. */
  excerpt: string;
  source: string;
}

/** Categories and tags. */
export interface TermsTable {
  id: Generated<number>;
  kind: TermKind;
  slug: string;
  name: string;
  /** The name in lower case: "Rust" and "rust" are one term. */
  folded_name: string;
  position: number;
  description: string;
}

/** An article's terms, in the order of their ids here. */
export interface ArticleTermsTable {
  id: Generated<number>;
  article_id: number;
  term_id: number;
  /** A copy of published_at for published articles, else null. It lets one index answer a term's listing. */
  listed_at: number | null;
}

export interface Tables {
  articles: ArticlesTable;
  terms: TermsTable;
  article_terms: ArticleTermsTable;
}

/** The database, or a transaction on it. */
export type Db = Kysely<Tables>;
export type Blog = Site<Tables>;
