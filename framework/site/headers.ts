import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { SiteConfig } from "./config.ts";
import type { SiteDefinition } from "./definition.ts";

const safetyHeaders = { "x-content-type-options": "nosniff", "referrer-policy": "strict-origin-when-cross-origin" };

/** Sent with every answer. The owner's replace the app's, and an empty one removes it. */
export function siteHeaders(app: Pick<SiteDefinition, "headers">, config: SiteConfig): Record<string, string> {
  const all = [safetyHeaders, app.headers ?? {}, config.headers].flatMap((headers) => Object.entries(headers));
  const merged = new Map(all.map(([name, value]) => [name.toLowerCase(), value]));
  return Object.fromEntries([...merged].filter(([, value]) => value !== ""));
}

/** The app's own headers, as the build has noted them for those who write server rules without loading the app. */
export function builtHeaders(siteFolder: string): Record<string, string> {
  const file = join(siteFolder, "app", "headers.json");
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
}
