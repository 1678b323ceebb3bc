// Loads the HTML parser: reach this file only through import().
import { cleanHtml, plainText } from "skiff-cgi/templates";

/** The plain text to store for a comment that another system kept as HTML. Paragraphs and links' addresses survive. */
export function commentTextOf(html: string): string {
  return cleanHtml(html)
    .replace(/<a [^>]*?href="(https?:[^"]*)"[^>]*>(.*?)<\/a>/gs, (_, address: string, text: string) =>
      text === address ? address : `${text} (${address})`,
    )
    .replace(/<(?:br|\/li|\/tr)\b[^>]*>\n?/g, "\n")
    .replace(/<\/?(?:p|div|blockquote|pre|[ou]l|h[1-6])\b[^>]*>/g, "\n\n")
    .replace(/<[^>]*>/g, (tag) => tag.replaceAll("\n", " "))
    .split("\n")
    .map(plainText)
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
