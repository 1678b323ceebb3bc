import { readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, join, relative, sep } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { decodeText, type ImportRun } from "skiff-cgi";
import type { Item } from "../item.ts";
import { findLayout, hasSections, isInside, type Layout, listTexts } from "./layout.ts";
import { gatherMedia, withoutCode } from "./media.ts";
import { type Place, readPost } from "./post.ts";

const MAX_FILE_BYTES = 4_000_000;
const INDEX_FILE = /^_?index(\.[a-z]{2}(-[a-z]+)?)?\.\w+$/i;
const TEMPLATE_TAG = /\{%-? *\w+|\{\{[<%] *\w+|\{\{ *(?:site|page)\.\w+/;

/** Reads a Markdown file, or a folder of them: plain, Jekyll's or Hugo's. */
export function* readMarkdown(source: string, run: ImportRun): Generator<Item> {
  const start = realpathSync(source);
  const isFolder = statSync(start).isDirectory();
  const folder = isFolder ? start : dirname(start);
  const layout = findLayout(folder);
  const files = isFolder ? listTexts(start, layout, run) : [start];
  if (files.length === 0) throw new Error(`There is no .md or .markdown file in ${source} or its subfolders.`);

  const all = new Set(files);
  const sectioned = hasSections(layout);
  const lacking = new Map<string, string[]>();
  for (const [index, file] of files.entries()) {
    run.progress(index, files.length);
    const label = relative(folder, file);
    if (layout.generator === "hugo" && isBundleResource(file, layout, all)) {
      run.skip(label, "It is a resource of a page bundle, and has no page of its own.");
      continue;
    }
    let item: Item;
    try {
      const { missing, ...found } = readFile(file, layout, sectioned);
      if (missing.length > 0) lacking.set(label, missing);
      item = { ...found, label };
    } catch (error) {
      run.skip(label, (error as Error).message);
      continue;
    }
    yield item;
  }
  run.progress(files.length, files.length);
  reportMissing(lacking, run);
}

function readFile(file: string, layout: Layout, sectioned: boolean): Omit<Item, "label"> & { missing: string[] } {
  const { size, mtimeMs } = statSync(file);
  if (size > MAX_FILE_BYTES) throw new Error("The file is over the limit of 4 MB. Split it into several articles.");
  const warnings: string[] = [];
  const decoded = decodeText(readFileSync(file), { warn: (message) => warnings.push(message) });
  // Output pasted from a terminal brings its colour codes.
  const text = stripVTControlCharacters(decoded).replaceAll("\0", "");
  const location = locate(file, layout);
  const besideSections = sectioned && location.folders.length === 0;
  const post = readPost(text, { ...location, besideSections, modified: Math.floor(mtimeMs) });
  const { text: source, media, missing } = gatherMedia(post.article.source, file, layout);
  const tag = TEMPLATE_TAG.exec(withoutCode(source));
  if (tag) warnings.push(`Template tags such as "${tag[0]} …" are not run, and show as text.`);
  return {
    key: `file:${file}`,
    article: { ...post.article, source },
    undated: post.undated,
    warnings: [...warnings, ...post.warnings],
    media,
    missing,
  };
}

function locate(file: string, { generator, content }: Layout): Omit<Place, "besideSections" | "modified"> {
  const fileName = basename(file);
  const folders = relative(content, dirname(file)).split(sep).filter(Boolean);
  if (!INDEX_FILE.test(fileName)) return { generator, folders, fileName, name: basename(file, extname(file)) };
  // Outside a known site, a folder with an index file is one bundle imported by itself.
  const name = folders.pop() ?? (generator ? "index" : basename(content));
  return { generator, folders, fileName, name };
}

function isBundleResource(file: string, { content }: Layout, all: Set<string>): boolean {
  const first = INDEX_FILE.test(basename(file)) ? dirname(dirname(file)) : dirname(file);
  for (let folder = first; folder !== content && isInside(content, folder); folder = dirname(folder)) {
    if (all.has(join(folder, "index.md"))) return true;
  }
  return false;
}

function reportMissing(lacking: Map<string, string[]>, run: ImportRun): void {
  const [first] = lacking;
  if (!first) return;
  const count = new Set([...lacking.values()].flat()).size;
  run.warn(
    `Linked pictures or other media were not copied (${count}, in ${lacking.size} of the texts), such as ` +
      `${first[1][0]} in ${first[0]}. They are not in the imported folder, are SVG, are not what their ending says, or are over 100 MB.`,
  );
}
