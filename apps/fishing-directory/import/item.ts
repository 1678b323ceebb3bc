/** What a file may say about a website. All of it is text, as found. */
export type Field =
  "title" | "url" | "feed" | "description" | "status" | "added" | "published" | "note" | "contact" | "duplicate";

export interface Link extends Partial<Record<Field, string>> {
  line: number;
  /** The names that lead to its category in each tree. */
  path1: string[];
  path2: string[];
}

export interface Category {
  tree: 1 | 2;
  path: string[];
}

/** What a reader makes of a file. Categories are made in the order given, before any that only a link names. */
export interface Contents {
  categories: Category[];
  links: Link[];
}
