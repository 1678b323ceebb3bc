// These run while a visitor waits. They need no parser because they only see what cleanHtml wrote.
import { escapeAttribute, unescapeStored } from "./serialize.ts";

const addressAttributes = new Set(["href", "src", "poster", "cite"]);
const breakingTag =
  /<\/?(?:address|article|aside|blockquote|br|caption|d[dlt]|details|div|fig\w+|footer|h[1-6r]|header|li|nav|[ou]l|p|pre|section|summary|table|t[dhr])\b[^>]*>/g;

/** Passes every address in the output of `cleanHtml` through `rebase`. */
export function rebaseLinks(stored: string, rebase: (url: string) => string): string {
  // Every attribute is matched, so that the end of one value is never taken for the start of another.
  return stored.replace(/ ([a-z-]+)="([^"]*)"/g, (attribute, name: string, escaped: string) => {
    if (name !== "srcset" && !addressAttributes.has(name)) return attribute;
    const value = unescapeStored(escaped);
    return ` ${name}="${escapeAttribute(name === "srcset" ? rebaseSourceSet(value, rebase) : rebase(value))}"`;
  });
}

function rebaseSourceSet(sourceSet: string, rebase: (url: string) => string): string {
  // An address may hold commas, but does not start or end with one.
  return sourceSet.replace(
    /([^\s,](?:\S*[^\s,])?)(\s[^,]*)?/g,
    (_, url: string, size: string | undefined) => rebase(url) + (size ?? ""),
  );
}

/** The words in the output of `cleanHtml`, on one line: for summaries and search. */
export function plainText(stored: string): string {
  const text = stored
    .replace(/<sup><a id="footnote-ref-[^>]*>\d+<\/a><\/sup>/g, "")
    .replace(breakingTag, " ")
    .replace(/<[^>]*>/g, "");
  return unescapeStored(text).replace(/\s+/g, " ").trim();
}
