import { statSync } from "node:fs";
import type { ImportRun } from "skiff-cgi";
import type { Blog } from "../store/schema.ts";
import { isMarkdown } from "./markdown/layout.ts";
import { readMarkdown } from "./markdown/read.ts";
import { saveItems } from "./save.ts";

export async function importFrom(site: Blog, source: string, run: ImportRun): Promise<void> {
  const stats = statSync(source, { throwIfNoEntry: false });
  if (!stats) throw new Error(`There is no file or folder at ${source}. Check the path.`);
  if (!stats.isDirectory() && !isMarkdown(source)) {
    throw new Error(`The format of ${source} is not known. Give a .md or .markdown file, or a folder of them.`);
  }
  await saveItems(site, readMarkdown(source, run), run);
}
