// What is saved along with an article: its old addresses, its terms' details and its comments.
import { readSettings, writeSettings } from "skiff-cgi";
import { insertComment, setClosed } from "../store/comments.ts";
import { termNamed, updateTerm } from "../store/filing.ts";
import { addRedirect, addTermRedirect } from "../store/redirects.ts";
import type { Db } from "../store/schema.ts";
import { sha256 } from "../store/sha256.ts";
import type { Item, ItemComment } from "./item.ts";

/** `doneTerms` spares doing a term again for each of its articles. */
export async function saveBelongings(trx: Db, articleId: number, item: Item, doneTerms: Set<string>): Promise<void> {
  for (const path of item.oldPaths ?? []) await addRedirect(trx, path, articleId);
  if (item.commentsClosed) await setClosed(trx, articleId, true);
  for (const details of item.terms ?? []) {
    const key = JSON.stringify(details);
    const term = doneTerms.has(key) ? undefined : await termNamed(trx, details.kind, details.name);
    if (!term) continue;
    doneTerms.add(key);
    const { description, oldPaths = [] } = details;
    if (description && !term.description) await updateTerm(trx, term, { ...term, description });
    for (const path of oldPaths) await addTermRedirect(trx, path, term.id);
  }
}

/** Those of an item's comments that its article does not have yet. */
export async function newComments(db: Db, articleId: number | undefined, item: Item): Promise<ItemComment[]> {
  const { comments = [] } = item;
  if (articleId === undefined || comments.length === 0) return comments;
  const ids = await importedComments(db, articleId);
  return comments.filter(({ key }) => !ids.has(importKey(articleId, key)));
}

export async function saveComments(trx: Db, articleId: number, comments: ItemComment[]): Promise<void> {
  if (comments.length === 0) return;
  const ids = await importedComments(trx, articleId);
  for (const { key, parentKey, ...comment } of comments) {
    const own = importKey(articleId, key);
    const parentId = parentKey === undefined ? undefined : ids.get(importKey(articleId, parentKey));
    if (!ids.has(own)) ids.set(own, await insertComment(trx, { ...comment, articleId, parentId, importKey: own }));
  }
}

/** Unless the owner has chosen otherwise, imported comments are shown. Says what the owner should know. */
export async function showComments(trx: Db): Promise<string | undefined> {
  const { comments } = (await readSettings(trx)) as { comments?: string };
  if (comments === "off") return "Comments are switched off in the settings, so the imported ones are not shown.";
  if (comments !== undefined) return undefined;
  await writeSettings(trx, { comments: "closed" });
  return "The imported comments are shown. To take new ones, open comments in the settings.";
}

async function importedComments(db: Db, articleId: number): Promise<Map<string | null, number>> {
  const rows = await db
    .selectFrom("comments")
    .select(["id", "import_key"])
    .where("article_id", "=", articleId)
    .execute();
  return new Map(rows.map((row) => [row.import_key, row.id]));
}

function importKey(articleId: number, key: string): string {
  return sha256(`${articleId}:${key}`);
}
