import type { ArticleInput } from "../store/prepare.ts";

/** An article or page as a reader found it, whatever the format. */
export interface Item {
  /** What the report calls it, such as a relative path. */
  label: string;
  /** Stays the same when the item is edited at its source. */
  key: string;
  article: Omit<ArticleInput, "imported">;
  /** The source gave no date, so `publishedAt` is a stand-in that may differ next time. */
  undated: boolean;
  /** Local files that the text refers to. */
  media: Medium[];
  /** Reported only if the item is saved, so that a repeated import is quiet. */
  warnings: string[];
}

export interface Medium {
  file: string;
  /** Where it goes, below the site's media folder. */
  name: string;
}
