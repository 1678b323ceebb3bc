import type { Generated, Kysely } from "kysely";
import type { Site } from "skiff-cgi";

export type TreeNumber = 1 | 2;
/** Visitors see only "published". A suggestion waits as "pending". */
export type WebsiteStatus = "published" | "pending" | "hidden" | "rejected";

/** The categories of both trees, so that an id is unique over both. */
export interface NodesTable {
  id: Generated<number>;
  tree: TreeNumber;
  parent_id: number | null;
  name: string;
  /** No two siblings share it. */
  folded_name: string;
  /** Among its siblings, lowest first. */
  position: number;
}

/** Where a merged or deleted category went. */
export interface NodeHeirsTable {
  id: Generated<number>;
  former_id: number;
  node_id: number;
}

/** Times are milliseconds since 1970. */
export interface WebsitesTable {
  id: Generated<number>;
  status: WebsiteStatus;
  node1_id: number | null;
  node2_id: number | null;
  created_at: number;
  /** When it was first published; until then, when it was made. */
  published_at: number;
  /** 1 once it has been published. */
  was_published: number;
  /** Rises with each change, so that a save based on an older version can be refused. */
  version: number;
  /** The title without case, accents or punctuation. */
  sort_key: string;
  /** The same for addresses that are likely one website. */
  url_key: string;
  /** Its id as an entry of the directory's own feeds. */
  feed_id: string;
  title: string;
  url: string;
  /** Plain text. */
  description: string;
  /** From whoever suggested it, for editors only. */
  note: string;
  contact: string;
  feed_url: string | null;
}

/** How many published websites each listing has, descendants included. 0 means any; an empty listing has no row. */
export interface ListingCountsTable {
  id: Generated<number>;
  node1: number;
  node2: number;
  total: number;
}

export interface HeadlinesTable {
  id: Generated<number>;
  website_id: number;
  published_at: number | null;
  title: string;
  url: string;
}

/** What cron has found. A problem is empty, an HTTP status, or a word such as "timeout". */
export interface ChecksTable {
  id: Generated<number>;
  website_id: number;
  /** The address that was checked. */
  url: string;
  visited_at: number;
  answered_at: number;
  /** From Retry-After, and the host that sent it. */
  retry_at: number;
  retry_host: string;
  /** The day of the last link check, counted from 1970. */
  link_day: number;
  link_problem: string;
  moved_to: string;
  /** On how many days the link was found dead, or found moved. */
  strikes: number;
  /** 1 while a failure waits for a sign that this machine is online. */
  unconfirmed: number;
  dismissed: number;
  /** The feed that the website's page announces. */
  found_feed: string;
  /** The feed that the headlines and the next three columns belong to. */
  read_feed: string;
  feed_problem: string;
  etag: string;
  last_modified: string;
  /** 1 until the page cache has been renewed. */
  headlines_changed: number;
}

export interface Tables {
  headlines: HeadlinesTable;
  checks: ChecksTable;
  nodes: NodesTable;
  node_heirs: NodeHeirsTable;
  websites: WebsitesTable;
  listing_counts: ListingCountsTable;
}

/** The database, or a transaction on it. */
export type Db = Kysely<Tables>;
export type Directory = Site<Tables>;
