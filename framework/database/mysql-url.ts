export interface MysqlAddress {
  user: string;
  password: string;
  host: string;
  port: number;
  database: string;
  socket?: string;
  tls?: "on" | "unverified";
  /** A file of certificates to trust. */
  ca?: string;
}

// Not `new URL`: its errors carry the password, and people paste passwords with # / ? or @ in them as they are.
const shape = /^mysql:\/\/([^:]+)(?::(.*))?@(\[[\da-f:.]+\]|[^\s@:/?#]+)(?::(\d{1,5}))?\/([^\s@/?#]+)(?:\?([^@]*))?$/is;

export function parseMysqlUrl(url: string): MysqlAddress {
  const [, user, password = "", host, port = "3306", database, query] = shape.exec(url.trim()) ?? [];
  if (!user || !host || !database || Number(port) < 1 || Number(port) > 65535) {
    throw new Error("The database must look like mysql://user:password@host:3306/name; the port may be left out.");
  }
  const { socket, tls, ca, ...unknown } = Object.fromEntries(new URLSearchParams(query));
  if (Object.keys(unknown).length > 0 || (tls !== undefined && tls !== "on" && tls !== "unverified")) {
    throw new Error("A mysql:// address takes only the options socket=PATH, tls=on, tls=unverified and ca=FILE.");
  }
  return {
    user: decode(user),
    password: decode(password),
    host: host.replace(/^\[|\]$/g, ""),
    port: Number(port),
    database: decode(database),
    socket,
    tls: tls ?? (ca ? "on" : undefined),
    ca,
  };
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // A % that starts no escape is meant as it stands.
    return text;
  }
}
