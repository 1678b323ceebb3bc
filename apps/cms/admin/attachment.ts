import { markdownFor } from "../store/media.ts";
import { storeUpload } from "../store/media-uploads.ts";
import type { Blog } from "../store/schema.ts";
import type { ArticleValues } from "./article-form.ts";

/** Stores the form's file, if it has one, and refers to it at the end of the text. */
export async function withAttachment(blog: Blog, { attachment, ...values }: ArticleValues): Promise<ArticleValues> {
  if (!attachment) return values;
  const markdown = markdownFor(await storeUpload(blog, attachment));
  const reference =
    values.format === "html" ? (await import("../store/prepare.ts")).render(markdown, "markdown", new Set()) : markdown;
  return { ...values, source: `${values.source.trimEnd()}${values.source.trim() && "\n\n"}${reference.trim()}\n` };
}
