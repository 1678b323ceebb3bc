import { expose } from "skiff-cgi";
import type { ArticleKind, Blog } from "../store/schema.ts";
import { articleList } from "./article-list.ts";
import { editArticle, newArticle } from "./editor.ts";
import { previewArticle } from "./preview.ts";
import { revisions } from "./revisions.ts";

/** Everything below /admin/articles/ or /admin/pages/. */
export function articlesAdmin(blog: Blog, kind: ArticleKind): object {
  return {
    index: articleList(blog, kind),
    new: newArticle(blog, kind),
    preview: expose({ methods: ["POST"] }, (call) => previewArticle(blog, call)),
    revisions: revisions(blog),
    default: editArticle(blog, kind),
  };
}
