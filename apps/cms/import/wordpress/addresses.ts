/** WordPress cuts long slugs off, sometimes in the middle of a letter. What cannot be decoded is dropped. */
export function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (bytes) =>
    Buffer.from(bytes.replaceAll("%", ""), "hex").toString().replaceAll("\ufffd", ""),
  );
}

export function webUrl(address: string, base?: URL): URL | undefined {
  const url = URL.canParse(address, base?.href) ? new URL(address, base) : undefined;
  return url && /^https?:$/.test(url.protocol) ? url : undefined;
}

/** Host and path, the same for http and https, and with or without "www.". */
export function placeOf(url: URL): string {
  return url.host.replace(/^www\./, "") + percentDecoded(url.pathname);
}

/** The folder in which the old blog lived, such as "/blog", or "". */
export function folderOf(home: URL | undefined): string {
  return percentDecoded(home?.pathname ?? "").replace(/\/$/, "");
}

/** A link's path below the old blog's root. Undefined for the root itself, and so for "?p=12". */
export function pathBelow(home: URL | undefined, link: string): string | undefined {
  const path = percentDecoded(webUrl(link, home)?.pathname ?? "/");
  const folder = folderOf(home);
  const below = `${path}/`.startsWith(`${folder}/`) ? path.slice(folder.length) : path;
  return /^\/?(?:index\.php)?$/.test(below) ? undefined : below;
}

/** The new site may take the old blog's folder or the whole domain, so each path is kept in both forms. */
export function withAndWithoutFolder(home: URL | undefined, paths: (string | undefined)[]): string[] {
  const folder = folderOf(home);
  return [...new Set(paths.flatMap((path) => (path ? [path, folder + path] : [])))];
}
