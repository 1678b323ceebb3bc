import { existsSync, readFileSync, renameSync, rmdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inheritAccess, makeFolder, namesIn, removeFile, unlessGone } from "./files.ts";
import { md5 } from "./md5.ts";

// A static file is a page kept under its own name in the web root, such as feed.xml.
// The cache notes each one in its "static" folder, so that clearing removes it with the other pages.

/** No dotfile, and no way out of the web root. */
export function isStaticPath(path: string): boolean {
  return /^(\/[^./\\\0][^/\\\0]*)+$/.test(path);
}

/** Fills the existing file `draft` and moves it into place. Fails with ENOENT if the draft has been taken away. */
export function commitStaticFile(
  folder: string,
  webRoot: string,
  path: string,
  draft: string,
  body: Uint8Array | string,
): void {
  writeFileSync(draft, body, { flag: "r+" });
  inheritAccess(draft, "file");
  // The note comes first, so that a crash leaves no file that clearing does not know of.
  const note = join(folder, "static", md5(path));
  if (unlessGone(() => readFileSync(note, "utf8")) !== path) {
    makeFolder(dirname(note));
    writeFileSync(note, path);
    inheritAccess(note, "file");
  }
  makeFolder(dirname(join(webRoot, path)));
  renameSync(draft, join(webRoot, path));
}

/** Tells whether there were any. The notes stay: another process may be just about to put its file in place. */
export function removeStaticFiles(folder: string, webRoot: string): boolean {
  let hasRemoved = false;
  for (const name of namesIn(join(folder, "static"))) {
    const path = unlessGone(() => readFileSync(join(folder, "static", name), "utf8")) ?? "";
    if (md5(path) !== name || !isStaticPath(path) || !existsSync(join(webRoot, path))) continue;
    removeFile(join(webRoot, path));
    if (path.lastIndexOf("/") > 0) removeIfEmpty(dirname(join(webRoot, path)));
    hasRemoved = true;
  }
  return hasRemoved;
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds other files.
  }
}
