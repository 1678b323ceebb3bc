// No two articles share a feed id: a feed reader would show only one of them.
import type { Db } from "../store/schema.ts";
import type { Earlier } from "./earlier.ts";

export async function articlesByFeedId(db: Db): Promise<Map<string, Earlier>> {
  const rows = await db.selectFrom("articles").select(["id", "version", "import_hash as hash", "feed_id"]).execute();
  return new Map(rows.map(({ feed_id, ...article }) => [feed_id, article]));
}

/** A source's second use of an id gets "#2", the same in every run. `uses` counts them. */
export function distinctFeedId(id: string, uses: Map<string, number>): string {
  const use = (uses.get(id) ?? 0) + 1;
  uses.set(id, use);
  return use === 1 ? id : distinctFeedId(`${id}#${use}`, uses);
}
