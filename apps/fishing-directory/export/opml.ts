import { XmlWriter } from "skiff-cgi/templates";
import type { Source } from "./source.ts";

export async function* writeOpml(source: Source, title: string): AsyncGenerator<string> {
  const written: string[] = [];
  const out = new XmlWriter((text) => written.push(text), { indent: true });

  async function* folder(id: number | null): AsyncGenerator<string> {
    for (const child of source.trees.children(1, id)) {
      out.start("outline", { text: child.name, title: child.name });
      yield* folder(child.id);
      out.end();
    }
    for await (const website of source.websites(id)) {
      out.start("outline", {
        text: website.title,
        title: website.title,
        ...(website.feed_url ? { type: "rss", xmlUrl: website.feed_url } : { type: "link", url: website.url }),
        htmlUrl: website.url,
        description: website.description || undefined,
        created: new Date(website.created_at).toUTCString(),
        "skiff:category2": source.path(website.node2_id),
        "skiff:status": website.status === "published" ? undefined : website.status,
        "skiff:added": website.added,
        "skiff:published": website.published,
        "skiff:duplicate": website.duplicate,
      });
      out.end();
      yield* written.splice(0);
    }
  }

  out.start("opml", { version: "2.0" }).namespace("skiff", "urn:skiff:directory");
  out.start("head").element("title", title);
  for (const { id } of source.trees.flat(2)) out.start("skiff:category2", { path: source.path(id) }).end();
  out.end().start("body");
  yield* folder(null);
  await out.end().end().close();
  yield* written;
}
