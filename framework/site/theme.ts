import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { publicFolder } from "./config.ts";

/** The owner's folder, then the built-in one. */
export function themeFolders(siteFolder: string): string[] {
  return [join(siteFolder, "theme"), join(siteFolder, "app", "theme")];
}

/** Copies the themes' assets to where the web server finds them without starting Node. */
export function publishAssets(siteFolder: string): void {
  for (const theme of themeFolders(siteFolder).reverse()) {
    const assets = join(theme, "assets");
    if (existsSync(assets)) cpSync(assets, join(publicFolder(siteFolder), "assets"), { recursive: true });
  }
}
