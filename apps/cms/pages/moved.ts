import { HttpError, redirect } from "skiff-cgi";
import type { Blog } from "../store/schema.ts";
import { pathOfArticle, pathOfTerm } from "./paths.ts";

/**
 * For a path (not percent-encoded) with nothing at it: 301 to what once was there, or else 404.
 * `below` is kept after a term's new address, as in "page/2/", and so is the query of `request`.
 */
export async function redirectIfMoved(
  blog: Blog,
  path: string,
  { request, below = "" }: { request?: Request; below?: string },
): Promise<Response> {
  const { findMovedArticle, findMovedTerm } = await import("../store/redirects.ts");
  const article = await findMovedArticle(blog.db, path + below);
  const term = article ? undefined : await findMovedTerm(blog.db, path);
  const target = article ? pathOfArticle(article) : term && pathOfTerm(term) + below;
  if (!target) throw new HttpError(404);
  const response = redirect(blog.url(target) + (request ? new URL(request.url).search : ""), 301);
  // Browsers keep a 301 for ever, and would go round in circles once the owner changes the address back.
  response.headers.set("cache-control", "no-cache");
  return response;
}
