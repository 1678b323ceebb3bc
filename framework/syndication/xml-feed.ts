import { escapeUTF8 } from "entities/escape";
import type { WrittenDate } from "../text/dates.ts";
import { feedDate, publication } from "./dates.ts";
import { distinct, enclosure, type ParsedEntry, type ParsedFeed, webAddress } from "./feed.ts";
import { oneLine, textOfHtml, textOfTitle } from "./html.ts";
import { type FeedNode, isVoid } from "./tree.ts";

/** RSS 0.9x, 1.0 and 2.0 and Atom in one, since real feeds borrow each other's elements. */
export function readXmlFeed(root: FeedNode, splitSubjects = false): ParsedFeed | undefined {
  const channel = root.name.endsWith("feed") ? root : all(root, "channel")[0];
  const items = itemsIn(root);
  if (!channel && items.length === 0) return undefined;
  const head = channel ?? root;
  const link = linkOf(head);
  const author = authorOf(head);
  return {
    title: titleOf(head),
    description: textOfHtml(htmlOf(first(head, "description", "subtitle", "tagline"))),
    link,
    entries: items.map((item) => readEntry(item, link, author, splitSubjects)),
  };
}

function readEntry(item: FeedNode, home: string | undefined, feedAuthor: string, splitSubjects: boolean): ParsedEntry {
  const title = titleOf(item);
  const link = linkOf(item, home) ?? permalinkOf(item);
  const summary = htmlOf(first(item, "description", "summary", "dc:description"));
  const html = htmlOf(first(item, "content:encoded", "content")) || summary;
  const date = (...names: string[]): WrittenDate | undefined =>
    all(item, ...names)
      .map((node) => feedDate(textOf(node)))
      .find(Boolean);
  const updated = date("updated", "modified", "dc:modified");
  const attached = [
    ...all(item, "enclosure"),
    ...all(item, "link").filter((one) => one.attributes.rel === "enclosure"),
  ];
  return {
    id: textOf(first(item, "guid", "id")).trim() || item.attributes["rdf:about"] || link || title,
    title,
    link,
    ...publication(date("pubdate", "published", "issued", "dc:date", "dc:issued", "dc:created") ?? updated),
    updatedAt: updated?.time,
    author: authorOf(item) || feedAuthor,
    summary: textOfHtml(summary || html),
    html,
    categories: categoriesOf(item, splitSubjects),
    enclosures: attached.flatMap(({ attributes: { url, href, type, length }, base }) =>
      enclosure(webAddress(url ?? href, base ?? home), type, length),
    ),
  };
}

const elementsOf = (node: FeedNode): FeedNode[] => node.children.filter((child) => typeof child !== "string");

/** The children of these names, in the order of the names. A name without a prefix also finds Atom's. */
function all(node: FeedNode, ...names: string[]): FeedNode[] {
  const elements = elementsOf(node);
  return names.flatMap((name) => [name, `atom:${name}`]).flatMap((name) => elements.filter((one) => one.name === name));
}

function first(node: FeedNode, ...names: string[]): FeedNode | undefined {
  return all(node, ...names).find((one) => textOf(one).trim() || elementsOf(one).length > 0);
}

/** Looks inside items too, where the next one lands when an end tag is missing. */
function itemsIn(node: FeedNode): FeedNode[] {
  return elementsOf(node).flatMap((child) => {
    if (/^(item|(atom:)?entry)$/.test(child.name)) return [child, ...itemsIn(child)];
    return child.name === "channel" || child.name === "items" ? itemsIn(child) : [];
  });
}

function textOf(node: FeedNode | string = ""): string {
  return typeof node === "string" ? node : node.children.map(textOf).join("");
}

function markupOf(node: FeedNode | string): string {
  if (typeof node === "string") return escapeUTF8(node);
  const name = node.name.replace("atom:", "");
  const attributes = Object.entries(node.attributes).map(([key, value]) => ` ${key}="${escapeUTF8(value)}"`);
  const tag = `<${name}${attributes.join("")}>`;
  return isVoid(name) ? tag : `${tag}${node.children.map(markupOf).join("")}</${name}>`;
}

function isPlainText({ name, attributes: { type } }: FeedNode): boolean {
  return type ? /^text(\/plain)?$/.test(type) : name.startsWith("atom:");
}

function htmlOf(node: FeedNode | undefined): string {
  if (!node) return "";
  const elements = elementsOf(node);
  if (elements.length === 0) return (isPlainText(node) ? escapeUTF8(textOf(node)) : textOf(node)).trim();
  const isWrapped = node.attributes.type === "xhtml" && elements.length === 1 && elements[0]?.name.endsWith("div");
  return ((isWrapped && elements[0]) || node).children.map(markupOf).join("").trim();
}

function titleOf(parent: FeedNode): string {
  const node = first(parent, "title", "dc:title");
  if (!node) return "";
  const isUnsaid = !isPlainText(node) && !node.attributes.type && elementsOf(node).length === 0;
  return isUnsaid ? textOfTitle(textOf(node)) : textOfHtml(htmlOf(node));
}

function linkOf(node: FeedNode, home?: string): string | undefined {
  const links = all(node, "link").filter(({ attributes: { rel } }) => !rel || rel === "alternate");
  const isPage = ({ attributes: { type = "html" } }: FeedNode): boolean => type.includes("html");
  return [...links.filter(isPage), ...links]
    .map((link) => webAddress(link.attributes.href ?? textOf(link), link.base ?? home))
    .find(Boolean);
}

function permalinkOf(item: FeedNode): string | undefined {
  const id = first(item, "guid", "id");
  if (id?.attributes.ispermalink?.toLowerCase() === "false") return undefined;
  return webAddress(textOf(id) || item.attributes["rdf:about"], undefined);
}

function authorOf(node: FeedNode): string {
  const author = first(node, "dc:creator", "author", "itunes:author");
  const written = textOfTitle(textOf(author && (first(author, "name") ?? author)));
  // RSS asks for "ann@example.org (Ann)".
  return /^[^\s@]+@\S+ \((.+)\)$/.exec(written)?.[1] ?? written;
}

function categoriesOf(item: FeedNode, splitSubjects: boolean): string[] {
  const named = all(item, "category", "dc:subject").flatMap((node) => {
    const name = node.attributes.label || node.attributes.term || textOf(node);
    return splitSubjects && node.name === "dc:subject" ? name.split(/\s+/) : name;
  });
  const topics = all(item, "taxo:topics")
    .flatMap(elementsOf)
    .flatMap(elementsOf)
    .map((topic) => lastSegment(topic.attributes["rdf:resource"] ?? topic.attributes.resource ?? textOf(topic)));
  // Bookmarking services repeat the topics in dc:subject, with spaces between them.
  const known = new Set(topics);
  const others = named.map(textOfTitle).filter((name) => !name.split(" ").every((word) => known.has(word)));
  return distinct([...others, ...topics]);
}

function lastSegment(uri: string): string {
  const segment = uri.split(/[/#]/).findLast(Boolean)?.replace(/^t:/, "") ?? "";
  try {
    return oneLine(decodeURIComponent(segment));
  } catch {
    return oneLine(segment);
  }
}
