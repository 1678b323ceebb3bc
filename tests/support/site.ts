import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { join } from "node:path";
import { createSite, type NewSite } from "../../cli/site/create.ts";
import { projectRoot } from "./needs.ts";
import { scratch } from "./scratch.ts";

/** Of the user "admin" in a site from `makeSite`. */
export const adminPassword = "slack water at noon";

/** Builds a site in a temporary folder, and returns that folder. */
export async function makeSite(options: Partial<NewSite> = {}): Promise<string> {
  const folder = options.folder ?? join(scratch(), "site");
  const onMariaDb = process.env.SKIFF_TEST_DB === "mysql" && !options.db;
  const db = onMariaDb ? (await (await import("./mariadb.ts")).startMariaDb()).newDatabaseUrl() : undefined;
  await createSite({ kind: "cms", db, password: adminPassword, ...options, folder });
  return folder;
}

const output = { encoding: "utf8", maxBuffer: 2 ** 26 } as const;

/** Runs the package's command, from its source. */
export function skiff(...args: string[]): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, ["--import=tsx", "cli/bin.ts", ...args], { ...output, cwd: projectRoot });
}

/** Runs the command that a built site carries. It starts faster than `skiff`. */
export function siteCommand(folder: string, ...args: string[]): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, [join(folder, "app", "skiff.cjs"), ...args], output);
}
