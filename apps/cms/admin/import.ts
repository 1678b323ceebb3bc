import type { ImportRun } from "skiff-cgi";
import { translatable } from "skiff-cgi/templates";
import type { Blog } from "../store/schema.ts";

export const importPage = {
  importFrom: async (blog: Blog, source: string, run: ImportRun): Promise<void> =>
    (await import("../import/index.ts")).importFrom(blog, source, run),
  hint: translatable(
    "A WordPress export, an RSS or Atom feed, or a Markdown file. If the host stops a long import, send the same file again: it continues.",
  ),
  maxBytes: 200 * 1024 * 1024,
  downloadsMedia: true,
  kinds: {
    articles: translatable("Articles"),
    pages: translatable("Pages"),
    comments: translatable("Comments"),
    attachments: translatable("Media"),
  },
};
