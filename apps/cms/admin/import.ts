import type { ImportRun } from "skiff-cgi";
import { translatable } from "skiff-cgi/templates";
import type { Blog } from "../store/schema.ts";

/** The report advises the command's options, where this page has a box. */
const forThisPage = (reason: string): string =>
  reason.replace("--uploads FOLDER or --download-media", '"Download media from the old site"');

export const importPage = {
  importFrom: async (blog: Blog, source: string, run: ImportRun): Promise<void> =>
    (await import("../import/index.ts")).importFrom(blog, source, {
      ...run,
      skip: (item, reason) => run.skip(item, forThisPage(reason)),
    }),
  hint: translatable(
    "A WordPress export, an RSS or Atom feed, or a Markdown file. If the host stops a long import, send the same file again: it continues.",
  ),
  maxBytes: 200 * 1024 * 1024,
  downloadsMedia: true,
  downloads: [{ label: translatable("Download a backup"), path: "/admin/backup" }],
  downloadsHint: translatable(
    "A backup holds the whole site, so keep it private. For Markdown files that other programs can read, run “skiff export SITE FOLDER” on the server, or on a restored backup.",
  ),
  kinds: {
    articles: translatable("Articles"),
    pages: translatable("Pages"),
    comments: translatable("Comments"),
    attachments: translatable("Media"),
  },
};
