import type { Db } from "./schema.ts";

/** When the next scheduled article or page appears. No cached page may outlive that moment. */
export async function nextPublication(db: Db): Promise<number | undefined> {
  const now = Date.now();
  const times: number[] = [];
  // One index seek a kind; asking for both at once would sort every scheduled row.
  for (const kind of ["article", "page"] as const) {
    const next = await db
      .selectFrom("articles")
      .select("published_at")
      .where("kind", "=", kind)
      .where("status", "=", "published")
      .where("published_at", ">", now)
      .orderBy("published_at")
      .limit(1)
      .executeTakeFirst();
    if (next) times.push(next.published_at);
  }
  return times.length > 0 ? Math.min(...times) : undefined;
}
