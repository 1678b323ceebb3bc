import { createReadStream, statSync } from "node:fs";
import { decodeHTMLStrict } from "entities/decode";
import { type XPathNode, xmlElements } from "skiff-cgi/templates";

/** The children of the channel, one at a time. `progress` gets the share of the file that has been read. */
export async function* channelElements(file: string, progress: (share: number) => void): AsyncGenerator<XPathNode> {
  const size = statSync(file).size;
  const bytes = createReadStream(file);
  for await (const element of xmlElements(bytes, "/rss/channel/*", { file, dropControlCharacters: true })) {
    progress(bytes.bytesRead / size);
    yield element;
  }
}

// By prefix, since the namespace changes with each version of the format while the prefix never has.
export function childrenNamed(parent: XPathNode, name: string): XPathNode[] {
  return parent.children.filter((child) => child.kind === "element" && child.name === name);
}

export function field(parent: XPathNode, name: string): string {
  return detached(childrenNamed(parent, name)[0]?.text.trim() ?? "");
}

/** A copy. V8 keeps a part of a string as a view, so each name we remember would hold on to a chunk of the file. */
export function detached(text: string): string {
  return Buffer.from(text).toString();
}

export function customField(item: XPathNode, key: string): string {
  const entry = childrenNamed(item, "wp:postmeta").find((meta) => field(meta, "wp:meta_key") === key);
  return entry ? field(entry, "wp:meta_value") : "";
}

/** WordPress keeps titles and names as HTML. Only text markup is taken out, so "The <table> tag" stays whole. */
export function nameText(html: string): string {
  const markup = /<\/?(?:a|abbr|b|cite|code|del|em|i|ins|mark|s|small|span|strong|su[bp]|u)(?:\s[^<>]*)?>/gi;
  return decodeHTMLStrict(html.replace(markup, "").replace(/<br\s*\/?>/gi, " "))
    .replace(/[\p{Cc} ]+/gu, " ")
    .trim();
}
