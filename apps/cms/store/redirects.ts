// An old address names an article or a term, never another address. So a redirect is one hop, and cannot loop.
import type { ArticlesTable, Db } from "./schema.ts";
import { sha256 } from "./sha256.ts";
import { findTerm, type Term } from "./terms.ts";

/** `path` is below the site's root, not percent-encoded and of any length. Its newest owner gets it. */
export function addRedirect(trx: Db, path: string, articleId: number): Promise<void> {
  return point(trx, path, { article_id: articleId });
}

export function addTermRedirect(trx: Db, path: string, termId: number): Promise<void> {
  return point(trx, path, { term_id: termId });
}

/** Those of `paths` that lead nowhere yet. */
export async function unclaimedPaths(db: Db, paths: string[]): Promise<string[]> {
  if (paths.length === 0) return paths;
  const rows = await db.selectFrom("redirects").select("digest").where("digest", "in", paths.map(digest)).execute();
  const claimed = new Set(rows.map((row) => row.digest));
  return paths.filter((path) => !claimed.has(digest(path)));
}

/** Call before an article changes. Only an address that visitors could reach is worth keeping. */
export async function rememberAddress(
  trx: Db,
  article: Pick<ArticlesTable, "path" | "status" | "published_at"> & { id: number },
): Promise<void> {
  if (article.status === "published" && article.published_at <= Date.now()) {
    await addRedirect(trx, article.path, article.id);
  }
}

/** The article that once was at `path`, if visitors may see it. */
export function findMovedArticle(db: Db, path: string): Promise<{ path: string } | undefined> {
  return db
    .selectFrom("redirects")
    .innerJoin("articles", "articles.id", "article_id")
    .select("articles.path")
    .where("redirects.digest", "=", digest(path))
    .where("status", "=", "published")
    .where("published_at", "<=", Date.now())
    .executeTakeFirst();
}

export async function findMovedTerm(db: Db, path: string): Promise<Term | undefined> {
  const term = await db
    .selectFrom("redirects")
    .innerJoin("terms", "terms.id", "term_id")
    .select(["kind", "slug"])
    .where("digest", "=", digest(path))
    .executeTakeFirst();
  return term && findTerm(db, term.kind, term.slug);
}

async function point(trx: Db, path: string, target: { article_id: number } | { term_id: number }): Promise<void> {
  await trx.deleteFrom("redirects").where("digest", "=", digest(path)).execute();
  await trx
    .insertInto("redirects")
    .values({ digest: digest(path), path, ...target })
    .execute();
}

/** MySQL cannot index a long text. Letter case and the last slash make no difference. */
function digest(path: string): string {
  return sha256(path.toLowerCase().normalize("NFC").replace(/\/$/, ""));
}
