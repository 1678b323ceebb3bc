import { statSync } from "node:fs";
import { join } from "node:path";
import type { FeedEntry } from "skiff-cgi";
import { rebaseLinks } from "skiff-cgi/templates";
import type { Blog } from "../store/schema.ts";

const AUDIO_TYPES = new Map([
  ["mp3", "audio/mpeg"],
  ["m4a", "audio/mp4"],
  ["aac", "audio/aac"],
  ["ogg", "audio/ogg"],
  ["oga", "audio/ogg"],
  ["opus", "audio/ogg"],
  ["wav", "audio/wav"],
  ["flac", "audio/flac"],
]);

/** The audio files that an article plays or links to. Its addresses must be absolute. */
export function enclosuresIn(blog: Blog, html: string): FeedEntry["enclosures"] {
  const types = new Map<string, string>();
  rebaseLinks(html, (url) => {
    const type = AUDIO_TYPES.get(/^https?:\/\/[^/]+\/[^?#]*\.(\w+)(?:[?#]|$)/.exec(url)?.[1]?.toLowerCase() ?? "");
    if (type) types.set(url.replace(/#.*/s, ""), type);
    return url;
  });
  return [...types].map(([url, type]) => ({ url, type, length: lengthOf(blog, url) }));
}

/** Zero is RSS's way to say that the length is unknown, as it is for a file on another host. */
function lengthOf(blog: Blog, url: string): number {
  const media = blog.absoluteUrl("/media/");
  if (!url.startsWith(media)) return 0;
  try {
    const name = decodeURIComponent(url.slice(media.length).replace(/\?.*/s, ""));
    return name.includes("..") ? 0 : statSync(join(blog.publicFolder, "media", name)).size;
  } catch {
    return 0;
  }
}
