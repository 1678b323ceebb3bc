// Paths below the site's root, percent-encoded: ready for site.url().
import type { TermLink } from "../store/terms.ts";

export function pathOfArticle(article: { path: string }): string {
  return encodeURI(article.path);
}

export function pathOfTerm({ kind, slug }: Pick<TermLink, "kind" | "slug">): string {
  return `/${kind}/${encodeURIComponent(slug)}/`;
}

export function pathOfPage(listingPath: string, number: number): string {
  return number === 1 ? listingPath : `${listingPath}page/${number}/`;
}

/** The form in which slugs are stored, for a path that may have been typed by hand. */
export function storedSpelling(typed: string): string {
  return typed.toLowerCase().normalize("NFC");
}
