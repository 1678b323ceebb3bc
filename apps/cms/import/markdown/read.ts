import { readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, join, relative, sep } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { decodeText, type ImportRun, slugify } from "skiff-cgi";
import { articlePath } from "../../store/addresses.ts";
import type { Item } from "../item.ts";
import { readConfig, type SiteConfig } from "./config.ts";
import { findLayout, hasSections, isInside, type Layout, listTexts } from "./layout.ts";
import { gatherMedia } from "./media.ts";
import { oldAddresses } from "./permalinks.ts";
import { type Place, readPost } from "./post.ts";
import { anchorLinks, fileFinder } from "./references.ts";
import { convertTags } from "./tags.ts";

const MAX_FILE_BYTES = 4_000_000;
const INDEX_FILE = /^_?index(\.[a-z]{2}(-[a-z]+)?)?\.\w+$/i;
const TAGS_NAMED = 10;

interface OldSite {
  layout: Layout;
  config: SiteConfig;
  sectioned: boolean;
  find: ReturnType<typeof fileFinder>;
  /** The new addresses of the files that links have named so far. */
  addresses: Map<string, string | undefined>;
}

/** Reads a Markdown file, or a folder of them: plain, Jekyll's or Hugo's. */
export function* readMarkdown(source: string, run: ImportRun): Generator<Item> {
  const start = realpathSync(source);
  const isFolder = statSync(start).isDirectory();
  const folder = isFolder ? start : dirname(start);
  const layout = findLayout(folder);
  const files = isFolder ? listTexts(start, layout, run.skip) : [start];
  if (files.length === 0) throw new Error(`There is no .md or .markdown file in ${source} or its subfolders.`);

  const all = new Set(files);
  // A part of a site may link to the rest of it.
  const linkable = layout.generator ? listTexts(layout.content, layout, () => {}) : files;
  const site: OldSite = {
    layout,
    config: readConfig(layout, run.warn),
    sectioned: hasSections(layout),
    find: fileFinder(linkable, layout.content),
    addresses: new Map(),
  };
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
      const { missing, ...found } = readFile(file, site);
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

function readFile(file: string, site: OldSite): Omit<Item, "label"> & { missing: string[] } {
  const warnings: string[] = [];
  const place = placeOf(file, site);
  const post = readPost(readText(file, warnings), place);
  const { article, undated } = post;
  const old = oldAddresses(post, place, site.config, warnings);
  const addressOf = (reference: string): string | undefined => newAddress(site.find(reference, file), site);
  const { text, left } = convertTags(article.source, { format: article.format, generator: place.generator, addressOf });
  if (left.length > 0) {
    const more = left.length > TAGS_NAMED ? ` and ${left.length - TAGS_NAMED} more` : "";
    warnings.push(
      `Template tags that are unknown, or name a missing post, show as text: ${left.slice(0, TAGS_NAMED).join(", ")}${more}.`,
    );
  }
  const { text: source, media, missing } = gatherMedia(anchorLinks(text, old.own, addressOf), file, site.layout);
  return {
    key: `file:${file}`,
    article: { ...article, source },
    undated,
    oldPaths: old.all,
    warnings: [...warnings, ...post.warnings],
    media,
    missing,
  };
}

export function readText(file: string, warnings: string[]): string {
  if (statSync(file).size > MAX_FILE_BYTES) {
    throw new Error("The file is over the limit of 4 MB. Split it into several articles.");
  }
  const decoded = decodeText(readFileSync(file), { warn: (message) => warnings.push(message) });
  // Output pasted from a terminal brings its colour codes.
  return stripVTControlCharacters(decoded).replaceAll("\0", "");
}

function newAddress(file: string | undefined, site: OldSite): string | undefined {
  if (file && !site.addresses.has(file)) {
    try {
      const { article } = readPost(readText(file, []), placeOf(file, site));
      const slug = slugify(article.slug ?? article.title) || "untitled";
      site.addresses.set(file, encodeURI(articlePath({ utcOffset: 0, ...article }, slug)));
    } catch {
      // The file is reported in its own turn, and the tag that names it as left over.
      site.addresses.set(file, undefined);
    }
  }
  return file && site.addresses.get(file);
}

function placeOf(file: string, { layout, sectioned }: OldSite): Place {
  const location = locate(file, layout);
  const besideSections = sectioned && location.folders.length === 0;
  return { ...location, besideSections, modified: Math.floor(statSync(file).mtimeMs) };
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

export function reportMissing(lacking: Map<string, string[]>, run: ImportRun): void {
  const [first] = lacking;
  if (!first) return;
  const count = new Set([...lacking.values()].flat()).size;
  run.warn(
    `Linked pictures or other media were not copied (${count}, in ${lacking.size} of the texts), such as ` +
      `${first[1][0]} in ${first[0]}. They are not in the imported folder, are SVG, are not what their ending says, or are over 100 MB.`,
  );
}
