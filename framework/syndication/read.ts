import { decodeFeed } from "./decode.ts";
import { type ParsedFeed, webAddress } from "./feed.ts";
import { readJsonFeed } from "./json-feed.ts";
import { parseFeedXml } from "./tree.ts";
import { readXmlFeed } from "./xml-feed.ts";

interface FeedSource {
  url?: string;
  contentType?: string;
  /** Takes each word of a dc:subject for a category, as bookmarking services mean it. */
  splitSubjects?: boolean;
}

/** Reads RSS, Atom or JSON Feed, whatever `contentType` calls it. Relative links start from `url`. */
export function readFeed(bytes: Uint8Array, source: FeedSource = {}): ParsedFeed {
  const text = decodeFeed(bytes, source.contentType).trim();
  if (text === "") throw new Error("The answer is empty, and so not a feed.");
  const url = webAddress(source.url, undefined);
  const isJson = text.startsWith("{");
  const root = isJson ? undefined : parseFeedXml(text, url);
  const feed = isJson ? readJsonFeed(text, url) : root && readXmlFeed(root, source.splitSubjects);
  if (!feed) throw new Error("This is not a feed in RSS, Atom or JSON Feed.");
  return feed;
}
