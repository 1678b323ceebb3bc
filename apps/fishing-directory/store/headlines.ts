import type { Db } from "./schema.ts";

/** Both texts come from a stranger's feed. The address is http(s). */
export interface Headline {
  title: string;
  url: string;
  publishedAt: number | null;
}

/** Newest first. */
export function headlinesOf(db: Db, websiteId: number): Promise<Headline[]> {
  return db
    .selectFrom("headlines")
    .select(["title", "url", "published_at as publishedAt"])
    .where("website_id", "=", websiteId)
    .orderBy("id")
    .execute();
}

/** Tells whether they differ from those before. */
export async function replaceHeadlines(trx: Db, websiteId: number, headlines: Headline[]): Promise<boolean> {
  const key = (list: Headline[]): string => JSON.stringify(list.map((one) => [one.title, one.url, one.publishedAt]));
  if (key(await headlinesOf(trx, websiteId)) === key(headlines)) return false;
  await trx.deleteFrom("headlines").where("website_id", "=", websiteId).execute();
  const rows = headlines.map(({ title, url, publishedAt }) => ({
    website_id: websiteId,
    title,
    url,
    published_at: publishedAt,
  }));
  if (rows.length > 0) await trx.insertInto("headlines").values(rows).execute();
  return true;
}
