import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { ImportRun } from "skiff-cgi";
import { articlePath } from "../store/addresses.ts";
import { storeUpload } from "../store/media.ts";
import { findMedium } from "../store/media-files.ts";
import { type PreparedArticle, prepareArticle } from "../store/prepare.ts";
import { insertArticle, updateArticle } from "../store/save.ts";
import type { Blog } from "../store/schema.ts";
import {
  contentDigest,
  type Earlier,
  editedSince,
  findByKey,
  findSimilar,
  importedDigests,
  stamp,
  stampedDigest,
  storedDate,
} from "./earlier.ts";
import type { Item, Medium } from "./item.ts";

// A batch is rendered first and then written at once, so the database is locked only briefly.
const BATCH_ITEMS = 500;
const BATCH_CHARACTERS = 8_000_000;
const UNCHANGED = "Already imported, and unchanged.";

interface Change {
  item: Item;
  article: PreparedArticle;
  earlier: Earlier | undefined;
}

/** Adds what is new, updates what changed at the source, and leaves alone what the owner has edited since. */
export async function saveItems(
  site: Blog,
  items: Iterable<Item> | AsyncIterable<Item>,
  run: ImportRun,
): Promise<void> {
  const batch = new Batch(site, run);
  const known = await importedDigests(site.db);
  const seen = new Map<string, string>();
  const claimed = new Set<number>();
  const doubtful: Item[] = [];
  let sourceMoved = false;

  for await (const item of items) {
    const digest = contentDigest(item);
    const earlier = await findByKey(site.db, item);
    const id = earlier?.id ?? known.get(digest);
    if (id !== undefined) claimed.add(id);
    if (id !== undefined && !earlier) sourceMoved = true;

    if (earlier && stampedDigest(earlier) !== digest) await batch.add(item, earlier);
    else if (id !== undefined) run.skip(item.label, UNCHANGED);
    else if (seen.has(digest)) run.skip(item.label, `The same as ${seen.get(digest)}.`);
    else if (known.size > 0 && (await findSimilar(site.db, item)).length > 0) doubtful.push(item);
    else await batch.add(item);
    seen.set(digest, item.label);
  }

  // Only now is it known which look-alikes belong to other items of this source.
  const older = new Set(known.values());
  for (const item of doubtful) {
    // Every blog has a page called About, so without a date a likeness alone proves nothing.
    const likely = sourceMoved || (item.article.kind === "article" && !item.undated);
    const earlier = (likely ? await findSimilar(site.db, item) : []).find(
      ({ id }) => older.has(id) && !claimed.has(id),
    );
    if (earlier) claimed.add(earlier.id);
    await batch.add(item, earlier);
  }
  await batch.flush();
}

class Batch {
  readonly #site: Blog;
  readonly #run: ImportRun;
  #changes: Change[] = [];
  #characters = 0;

  constructor(site: Blog, run: ImportRun) {
    this.#site = site;
    this.#run = run;
  }

  async add(item: Item, earlier?: Earlier): Promise<void> {
    if (earlier && editedSince(earlier)) {
      this.#run.skip(item.label, "Changed both at the source and on the site. The site's version was kept.");
      return;
    }
    const date = earlier && item.undated ? await storedDate(this.#site.db, earlier.id) : {};
    const imported = { key: item.key, hash: stamp(contentDigest(item), (earlier?.version ?? 0) + 1) };
    try {
      const article = prepareArticle({ ...item.article, ...date, imported });
      item.warnings.push(...removals(article));
      this.#changes.push({ item, article, earlier });
      this.#characters += article.source.length + article.html.length;
    } catch (error) {
      this.#run.skip(item.label, (error as Error).message);
    }
    if (this.#changes.length >= BATCH_ITEMS || this.#characters >= BATCH_CHARACTERS) await this.flush();
  }

  async flush(): Promise<void> {
    const changes = this.#changes;
    this.#changes = [];
    this.#characters = 0;
    if (changes.length > 0 && !this.#run.dryRun) await this.#write(changes);
    for (const { item, article } of changes) {
      this.#run.count(article.kind === "page" ? "pages" : "articles");
      if (article.status === "published" && article.publishedAt > Date.now()) {
        item.warnings.push(`It is scheduled, and appears at ${new Date(article.publishedAt).toISOString()}.`);
      }
      for (const warning of item.warnings) this.#run.warn(`${item.label}: ${warning}`);
    }
  }

  async #write(changes: Change[]): Promise<void> {
    for (const medium of changes.flatMap(({ item }) => item.media)) await copyMedium(this.#site, medium);
    await this.#site.write(async (trx) => {
      for (const { item, article, earlier } of changes) {
        const { path } = earlier ? await updateArticle(trx, earlier, article) : await insertArticle(trx, article);
        const wanted = articlePath(article, article.slug);
        if (path !== wanted) item.warnings.push(`The address ${wanted} is taken, so it is at ${path}.`);
      }
    });
  }
}

function removals({ removed }: PreparedArticle): string[] {
  return removed.length > 0 ? [`Left out of the page, as not allowed: ${removed.join(", ")}.`] : [];
}

async function copyMedium(site: Blog, { file, name }: Medium): Promise<void> {
  if (!findMedium(site, name)) await storeUpload(site, new File([readFileSync(file)], basename(name)), dirname(name));
}
