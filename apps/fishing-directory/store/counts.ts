// Keeps listing_counts. A website counts in every pair of its categories, their ancestors and "any".
import { sql } from "kysely";
import { batchesOf } from "./batches.ts";
import type { Db } from "./schema.ts";

/** So many published websites came to a pair of categories or, if negative, left it. */
export interface CountChange {
  node1_id: number | null;
  node2_id: number | null;
  by: number;
}

export async function adjustCounts(trx: Db, changes: readonly CountChange[]): Promise<void> {
  const parents = await parentsAbove(trx, new Set(changes.flatMap((one) => [one.node1_id ?? 0, one.node2_id ?? 0])));
  const upwards = (id: number | null | undefined): number[] => (id ? [id, ...upwards(parents.get(id))] : [0]);
  const sums = new Map<string, { node1: number; node2: number; total: number }>();
  for (const change of changes) {
    const line2 = upwards(change.node2_id);
    for (const node1 of upwards(change.node1_id)) {
      for (const node2 of line2) {
        const key = `${node1}/${node2}`;
        sums.set(key, { node1, node2, total: (sums.get(key)?.total ?? 0) + change.by });
      }
    }
  }

  const changed = [...sums.values()].filter((sum) => sum.total !== 0).sort((a, b) => a.node1 - b.node1);
  for (const batch of batchesOf(changed)) {
    const byPair = new Map(batch.map((sum) => [`${sum.node1}/${sum.node2}`, sum]));
    const kept = await trx
      .selectFrom("listing_counts")
      .selectAll()
      .where("node1", "in", [...new Set(batch.map((sum) => sum.node1))])
      .where("node2", "in", [...new Set(batch.map((sum) => sum.node2))])
      .execute();
    const replaced: number[] = [];
    for (const row of kept) {
      const sum = byPair.get(`${row.node1}/${row.node2}`);
      if (!sum) continue;
      sum.total += row.total;
      replaced.push(row.id);
    }
    if (replaced.length > 0) await trx.deleteFrom("listing_counts").where("id", "in", replaced).execute();
    const rows = batch.filter((sum) => sum.total > 0);
    if (rows.length > 0) await trx.insertInto("listing_counts").values(rows).execute();
  }
}

/** Counts anew, as is needed when a tree changes its shape. */
export async function rebuildCounts(trx: Db): Promise<void> {
  await trx.deleteFrom("listing_counts").execute();
  const pairs = await trx
    .selectFrom("websites")
    .select(["node1_id", "node2_id", sql<number>`count(*)`.as("by")])
    .where("status", "=", "published")
    .groupBy(["node1_id", "node2_id"])
    .execute();
  await adjustCounts(trx, pairs);
}

/** The parent of each of these nodes and of their ancestors. Saving one website should not load both trees. */
async function parentsAbove(db: Db, ids: ReadonlySet<number>): Promise<Map<number, number | null>> {
  const parents = new Map<number, number | null>();
  for (let wanted = [...ids].filter(Boolean); wanted.length > 0; ) {
    const rows = await db.selectFrom("nodes").select(["id", "parent_id"]).where("id", "in", wanted).execute();
    for (const row of rows) parents.set(row.id, row.parent_id);
    wanted = [...new Set(rows.flatMap((row) => row.parent_id ?? []))].filter((id) => !parents.has(id));
  }
  return parents;
}
