import { existsSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { decodeText } from "skiff-cgi";
import { parse as parseToml } from "smol-toml";
import { parse as parseYaml } from "yaml";
import type { Layout } from "./layout.ts";

/** What the old site's configuration says about its addresses. */
export interface SiteConfig {
  /** The folder on the web server, without a last slash: "/blog", or empty. */
  base: string;
  /** By Hugo's section. Jekyll's are under "posts" and "pages". */
  patterns: Map<string, string>;
  uglyUrls: boolean;
}

type Warn = (message: string) => void;

export function readConfig({ generator, root }: Layout, warn: Warn): SiteConfig {
  if (generator === "hugo") return hugoConfig(root, warn);
  const config = generator ? load(root, ["_config"], warn) : {};
  const defaults = [at(config, "defaults")].flat();
  const byDefault = (type: string): unknown =>
    defaults
      .filter((one) => at(one, "scope", "type") === type || at(one, "scope", "path") === `_${type}`)
      .map((one) => at(one, "values", "permalink"))
      .findLast(Boolean);
  const posts = byDefault("posts") ?? at(config, "collections", "posts", "permalink") ?? at(config, "permalink");
  return {
    base: baseOf(at(config, "baseurl")),
    patterns: patternsIn({ posts, pages: byDefault("pages") }),
    uglyUrls: false,
  };
}

function hugoConfig(root: string, warn: Warn): SiteConfig {
  const config = load(root, ["hugo", "config", "config/_default/hugo", "config/_default/config"], warn);
  const permalinks = at(config, "permalinks") ?? load(root, ["config/_default/permalinks"], warn);
  return {
    base: baseOf(at(config, "baseurl")),
    patterns: patternsIn(at(permalinks, "page"), permalinks),
    uglyUrls: at(config, "uglyurls") === true,
  };
}

function load(root: string, stems: string[], warn: Warn): unknown {
  const names = stems.flatMap((stem) => ["toml", "yaml", "yml", "json"].map((ending) => `${stem}.${ending}`));
  const name = names.find((one) => existsSync(join(root, one)));
  if (!name) return {};
  try {
    const text = decodeText(readFileSync(join(root, name)), { warn() {} });
    return extname(name) === ".toml" ? parseToml(text) : parseYaml(text, { uniqueKeys: false, logLevel: "error" });
  } catch (error) {
    const problem = (error as Error).message.split("\n")[0];
    warn(`${name} cannot be read (${problem}), so the default addresses redirect. Correct it, and import again.`);
    return {};
  }
}

/** The value below these keys, in any letter case. */
function at(table: unknown, ...keys: string[]): unknown {
  return keys.reduce(
    (value, key) => Object.entries(value ?? {}).find(([name]) => name.toLowerCase() === key)?.[1],
    table,
  );
}

function patternsIn(...tables: unknown[]): Map<string, string> {
  const all = tables.flatMap((table) => Object.entries(table ?? {})).reverse();
  return new Map(all.flatMap(([name, value]) => (typeof value === "string" ? [[name.toLowerCase(), value]] : [])));
}

function baseOf(written: unknown): string {
  const path = typeof written === "string" ? written.replace(/^(\w+:)?\/\/[^/]*/, "") : "";
  return `/${path}/`.replace(/\/+/g, "/").slice(0, -1);
}
