/** An address as the table of redirects holds it: from the root, percent-decoded, and without host or fragment. */
export function oldPathOf(address: string): string {
  const path = `/${address.replace(/^(https?:)?\/\/[^/?]*|#.*/gi, "")}`.replace(/\/{2,}/g, "/");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** Each once, with the folder that an index.html stood for. The front page is never redirected. */
export function distinctPaths(paths: string[]): string[] {
  const all = paths.flatMap((path) => [path, path.replace(/\/index\.html?$/, "/")]);
  return [...new Set(all)].filter((path) => path !== "/");
}
