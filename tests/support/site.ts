import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { cpSync, existsSync, renameSync } from "node:fs";
import { join, resolve } from "node:path";
import { buildCode } from "../../cli/site/build.ts";
import { createSite, type NewSite } from "../../cli/site/create.ts";
import { readConfig } from "../../framework/site/config.ts";
import { projectRoot } from "./needs.ts";
import { scratch } from "./scratch.ts";

/** Of the user "admin" in a site from `makeSite`. */
export const adminPassword = "slack water at noon";

/** Builds a site in a temporary folder, and returns that folder. */
export async function makeSite(options: Partial<NewSite> = {}): Promise<string> {
  const folder = options.folder ?? join(scratch(), "site");
  const onMariaDb = process.env.SKIFF_TEST_DB === "mysql" && !options.db;
  const db = onMariaDb ? (await (await import("./mariadb.ts")).startMariaDb()).newDatabaseUrl() : undefined;
  await createSite({ kind: "cms", db, password: adminPassword, ...options, folder }, reuseBundle);
  return folder;
}

const bundles = process.env.SKIFF_TEST_BUNDLES ?? scratch();

/** Bundling takes seconds, so a run does it once for each app. */
async function reuseBundle(folder: string): Promise<void> {
  const { app } = readConfig(folder);
  const kept = join(bundles, encodeURIComponent(app.endsWith(".ts") ? resolve(folder, app) : app));
  if (existsSync(kept)) return cpSync(kept, join(folder, "app"), { recursive: true });
  await buildCode(folder);
  cpSync(join(folder, "app"), `${kept}.${process.pid}`, { recursive: true });
  try {
    renameSync(`${kept}.${process.pid}`, kept);
  } catch (error) {
    if (!existsSync(kept)) throw error;
  }
}

const output = { encoding: "utf8", maxBuffer: 2 ** 26 } as const;

/** Runs the package's command: as scripts/test.ts compiled it, or else from its source. */
export function skiff(...args: string[]): SpawnSyncReturns<string> {
  const command = process.env.SKIFF_TEST_COMMAND ? [process.env.SKIFF_TEST_COMMAND] : ["--import=tsx", "cli/bin.ts"];
  return spawnSync(process.execPath, [...command, ...args], { ...output, cwd: projectRoot });
}

/** Runs the command that a built site carries. It starts faster than `skiff`. */
export function siteCommand(folder: string, ...args: string[]): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, [join(folder, "app", "skiff.cjs"), ...args], output);
}
