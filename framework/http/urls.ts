type QueryValue = string | number | boolean | undefined;
export type Query = Record<string, QueryValue | readonly QueryValue[]>;

/** A string is taken as already encoded. A list holds raw segments; a last "" makes a trailing slash. */
export type Path = string | readonly (string | number)[];

export interface Urls {
  /** An address from the host's root, under the mount point. */
  url(path: Path, query?: Query): string;
  absoluteUrl(path: Path, query?: Query): string;
}

export interface Base {
  origin: string;
  /** Encoded, without a trailing slash; empty at the root. */
  mountPath: string;
}

export function baseOf(publicUrl: string): Base {
  const { origin, pathname } = new URL(publicUrl);
  return { origin, mountPath: pathname.replace(/\/+$/, "") };
}

export function urlsUnder({ origin, mountPath }: Base): Urls {
  const url = (path: Path, query?: Query): string => {
    const encoded = typeof path === "string" ? path : path.map(encodeURIComponent).join("/");
    // Two leading slashes would name another host.
    return `${mountPath}/${encoded.replace(/^[/\\\s]+/, "")}${query ? queryString(query) : ""}`;
  };
  return { url, absoluteUrl: (path, query) => origin + url(path, query) };
}

function queryString(query: Query): string {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values]
      .flat()
      .filter((value) => value !== undefined)
      .map((value): [string, string] => [name, String(value)]),
  );
  return pairs.length === 0 ? "" : `?${new URLSearchParams(pairs)}`;
}
