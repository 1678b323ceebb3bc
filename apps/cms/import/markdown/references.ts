import { basename, dirname, join, sep } from "node:path";
import { mediaTypeOf } from "../../store/media-types.ts";
import { oldPathOf } from "../old-paths.ts";
import { isMarkdown } from "./layout.ts";
import { replaceAddresses } from "./media.ts";

const stem = (path: string): string =>
  path
    .replaceAll(sep, "/")
    .toLowerCase()
    .replace(/(\/_?index)?\.(md|markdown|mdown|mkdn?|html?)$|\/$/, "");

/**
 * Finds the file that a text means by a path from its own folder or from the top, or by a name that only one has.
 * Each file comes after the path that it goes by.
 */
export function fileFinder(
  files: [path: string, file: string][],
  content: string,
): (reference: string, from: string) => string | undefined {
  const byPath = new Map(files.map(([path, file]) => [stem(path), file]));
  const byName = new Map<string, string[]>();
  for (const path of byPath.keys()) byName.set(basename(path), [...(byName.get(basename(path)) ?? []), path]);
  return (reference, from) => {
    const bases = reference.startsWith("/") ? [content] : [dirname(from), content, join(content, "_posts")];
    const named = byName.get(basename(stem(reference))) ?? [];
    const exact = bases.map((base) => byPath.get(stem(join(base, reference)))).find(Boolean);
    const ending = `/${stem(reference).replace(/^\/|_posts\//g, "")}`;
    const [only, second] = named.filter((path) => path.slice(content.length).replace("_posts/", "").endsWith(ending));
    return exact ?? (only && !second ? byPath.get(only) : undefined);
  };
}

/** Relative links would lead elsewhere from the text's new address, so they are made to start at the root. */
export function anchorLinks(
  text: string,
  oldPath: string | undefined,
  addressOf: (reference: string) => string | undefined,
): string {
  return replaceAddresses(text, (path) => {
    if (path === "" || mediaTypeOf(path)) return undefined;
    if (isMarkdown(path)) return addressOf(oldPathOf(path).slice(path.startsWith("/") ? 0 : 1));
    if (!oldPath || !/^\.\.?\/|^[^/{].*\.html?$/.test(path)) return undefined;
    return new URL(path, `http://old.invalid${encodeURI(oldPath)}`).pathname;
  });
}
