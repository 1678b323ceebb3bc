import type { Source } from "./source.ts";

const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const escaped = (text: string): string => text.replace(/[&<>"]/g, (character) => entities[character] as string);

/** Browsers read this format line by line, so it is laid out as they write it. */
export async function* writeBookmarks(source: Source, title: string): AsyncGenerator<string> {
  yield "<!DOCTYPE NETSCAPE-Bookmark-file-1>\n";
  yield '<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=UTF-8">\n';
  yield '<META NAME="generator" CONTENT="Skiff">\n';
  for (const { id } of source.trees.flat(2)) {
    yield `<META NAME="skiff-category2" CONTENT="${escaped(source.path(id) ?? "")}">\n`;
  }
  yield `<TITLE>${escaped(title)}</TITLE>\n<H1>${escaped(title)}</H1>\n`;
  yield* folder(source, null, "");
}

async function* folder(source: Source, id: number | null, margin: string): AsyncGenerator<string> {
  const inner = `${margin}    `;
  yield `${margin}<DL><p>\n`;
  for (const child of source.trees.children(1, id)) {
    yield `${inner}<DT><H3>${escaped(child.name)}</H3>\n`;
    yield* folder(source, child.id, inner);
  }
  for await (const website of source.websites(id)) {
    const isPublished = website.status === "published";
    const attributes = Object.entries({
      HREF: website.url,
      ADD_DATE: String(Math.floor(website.created_at / 1000)),
      PRIVATE: isPublished ? "0" : "1",
      FEEDURL: website.feed_url,
      SKIFF_CATEGORY2: source.path(website.node2_id),
      SKIFF_STATUS: isPublished ? undefined : website.status,
      SKIFF_ADDED: website.added,
      SKIFF_PUBLISHED: website.published,
      SKIFF_DUPLICATE: website.duplicate,
    }).flatMap(([name, value]) => (value ? `${name}="${escaped(value)}"` : []));
    yield `${inner}<DT><A ${attributes.join(" ")}>${escaped(website.title)}</A>\n`;
    if (website.description) yield `${inner}<DD>${escaped(website.description)}\n`;
  }
  yield `${margin}</DL><p>\n`;
}
