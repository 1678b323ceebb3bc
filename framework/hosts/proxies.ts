import { BlockList, isIP } from "node:net";

export interface Client {
  address: string | undefined;
  secure: boolean;
}

export type ClientFinder = (peer: Client, header: (name: string) => string | undefined) => Client;

/** Makes the function that tells who is asking: the peer, or whoever a trusted proxy speaks for. */
export function clientFinder(trustedProxies: readonly string[]): ClientFinder {
  const isTrusted = trustedProxies.length > 0 ? addressMatcher(trustedProxies) : (): boolean => false;
  return (peer, header) => {
    let address = plainAddress(peer.address ?? "");
    if (!address || !isTrusted(address)) return { address, secure: peer.secure };

    // Each proxy appends its own peer. Whatever stands left of the first stranger, that stranger wrote.
    for (const entry of (header("x-forwarded-for") ?? "").split(",").reverse()) {
      const forwarded = plainAddress(entry.trim());
      if (!forwarded) break;
      address = forwarded;
      if (!isTrusted(address)) break;
    }
    const scheme = header("x-forwarded-proto")?.split(",")[0]?.trim().toLowerCase();
    return { address, secure: scheme === "https" || (scheme !== "http" && peer.secure) };
  };
}

/** Scheme and host for a request's URL. A missing or malformed Host header gives way to `fallbackHost`. */
export function requestOrigin(client: Client, host: string | undefined, fallbackHost: string): string {
  const scheme = client.secure ? "https" : "http";
  const usable = (name = ""): boolean => /^[\w.:[\]-]+$/.test(name) && URL.canParse(`${scheme}://${name}`);
  return `${scheme}://${[host, fallbackHost].find(usable) ?? "localhost"}`;
}

function addressMatcher(ranges: readonly string[]): (address: string) => boolean {
  const list = new BlockList();
  for (const range of ranges) {
    const [, address = "", prefix] = /^([^/]+)(?:\/(\d+))?$/.exec(range) ?? [];
    const bits = isIP(address) === 4 ? 32 : 128;
    if (!isIP(address) || Number(prefix ?? bits) > bits) {
      throw new Error(`trustedProxies holds "${range}". Write an address (192.0.2.7) or a range (192.0.2.0/24).`);
    }
    list.addSubnet(address, Number(prefix ?? bits), familyOf(address));
  }
  return (address) => list.check(address, familyOf(address));
}

function familyOf(address: string): "ipv4" | "ipv6" {
  return address.includes(":") ? "ipv6" : "ipv4";
}

/** Without brackets, port or the prefix that an IPv6 socket gives to IPv4 peers. */
function plainAddress(text: string): string | undefined {
  const withoutPort = /^\[(.+)\](?::\d+)?$/.exec(text)?.[1] ?? /^([\d.]+):\d+$/.exec(text)?.[1] ?? text;
  const address = withoutPort.replace(/^::ffff:(?=\d+\.)/i, "");
  return isAddress(address) ? address : undefined;
}

/** The usual cases come first: loading node:net and its pattern for IPv6 takes as long as rendering a page. */
function isAddress(text: string): boolean {
  if (!text.includes(":")) return /^(?:(?:25[0-5]|(?:2[0-4]|1\d|[1-9]?)\d)(?:\.(?!$)|$)){4}$/.test(text);
  return /^[\da-f:]+$/i.test(text) ? URL.canParse(`http://[${text}]`) : isIP(text) !== 0;
}
