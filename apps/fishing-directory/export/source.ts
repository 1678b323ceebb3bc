import { joinPath } from "../import/paths.ts";
import { Repeats } from "../import/repeats.ts";
import { batchesOf } from "../store/batches.ts";
import type { Db } from "../store/schema.ts";
import { loadTrees, type Trees } from "../store/trees.ts";
import type { Website } from "../store/websites.ts";

export interface Exported extends Website {
  added: string;
  published: string | undefined;
  /** Tells the importer that the directory really has this entry twice. */
  duplicate: "keep" | undefined;
}

/** The directory as the writers read it. */
export interface Source {
  trees: Trees;
  /** Nothing for no category. */
  path(nodeId: number | null): string | undefined;
  isUsed(nodeId: number): boolean;
  /** In the order they were added: all, or those directly in one category of the first tree, or in none. */
  websites(node1?: number | null): AsyncGenerator<Exported>;
}

export async function openSource(db: Db, progress: (done: number, total: number) => void): Promise<Source> {
  // Read together, so that each website is written once and into a category that the file has.
  const [trees, filings] = await db.transaction().execute(async (trx) => {
    const all = trx.selectFrom("websites").select(["id", "node1_id", "node2_id"]).orderBy("id");
    return [await loadTrees(trx), await all.execute()] as const;
  });
  const byNode1 = new Map<number | null, typeof filings>();
  for (const filing of filings) {
    if (!byNode1.has(filing.node1_id)) byNode1.set(filing.node1_id, []);
    byNode1.get(filing.node1_id)?.push(filing);
  }
  const used = new Set(filings.flatMap((filing) => [filing.node1_id, filing.node2_id]));
  const repeats = new Repeats();
  let done = 0;

  return {
    trees,
    path(id) {
      return joinPath(trees.lineage(id).map(({ name }) => name)) || undefined;
    },
    isUsed: (id) => used.has(id),
    async *websites(node1) {
      for (const batch of batchesOf(node1 === undefined ? filings : (byNode1.get(node1) ?? []))) {
        const byId = new Map(batch.map((filing) => [filing.id, filing]));
        const rows = db
          .selectFrom("websites")
          .selectAll()
          .where("id", "in", [...byId.keys()]);
        for (const row of await rows.orderBy("id").execute()) {
          yield {
            ...row,
            ...byId.get(row.id),
            added: new Date(row.created_at).toISOString(),
            published: row.was_published ? new Date(row.published_at).toISOString() : undefined,
            duplicate: repeats.has(row.url, row.feed_url) ? "keep" : undefined,
          };
          repeats.add(row.url, row.feed_url);
          progress(++done, filings.length);
        }
      }
    },
  };
}
