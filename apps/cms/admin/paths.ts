import * as z from "zod/mini";
import type { ArticleKind } from "../store/schema.ts";

export const Id = z.pipe(z.string().check(z.regex(/^[1-9]\d{0,8}$/)), z.transform(Number));

export const listPath = (kind: ArticleKind): string => (kind === "page" ? "/admin/pages/" : "/admin/articles/");
export const editPath = ({ kind, id }: { kind: ArticleKind; id: number }): string => listPath(kind) + id;
export const revisionsPath = ({ kind, id }: { kind: ArticleKind; id: number }): string =>
  `${listPath(kind)}revisions/${id}`;
