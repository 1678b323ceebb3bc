import { join, resolve } from "node:path";
import { type Driver, Kysely } from "kysely";
import type { Engine } from "./engine.ts";
import { migrate } from "./migrate.ts";
import type { MigrationList } from "./migration.ts";
import { mysqlEngine } from "./mysql.ts";
import { frameworkMigrations } from "./schema.ts";
import { sqliteEngine } from "./sqlite.ts";

/** Nothing is opened until the first query, which waits for the schema to be brought up to date. */
export function openDatabase<Db>(
  siteFolder: string,
  url: string,
  migrations: MigrationList,
  skiff: MigrationList = frameworkMigrations,
): Kysely<Db> {
  const engine = engineFor(siteFolder, url);
  const driver = engine.dialect.createDriver();
  const connect = (): Promise<void> => driver.init();
  return over<Db>(engine, driver, async () => {
    try {
      await migrate(
        over(engine, driver, connect),
        engine,
        { skiff, app: migrations },
        join(siteFolder, "data", "backups"),
      );
    } catch (error) {
      await driver.destroy();
      throw error;
    }
  });
}

export function sqlitePath(siteFolder: string, url: string): string | undefined {
  return url.startsWith("sqlite:") ? resolve(siteFolder, url.slice("sqlite:".length)) : undefined;
}

function engineFor(siteFolder: string, url: string): Engine {
  const file = sqlitePath(siteFolder, url);
  return file ? sqliteEngine(file) : mysqlEngine(url, siteFolder);
}

/** A Kysely that shares `driver`, and runs `init` before its first query. */
function over<Db>({ dialect }: Engine, driver: Driver, init: () => Promise<void>): Kysely<Db> {
  const shared: Driver = {
    init,
    acquireConnection: () => driver.acquireConnection(),
    releaseConnection: (connection) => driver.releaseConnection(connection),
    beginTransaction: (connection, settings) => driver.beginTransaction(connection, settings),
    commitTransaction: (connection) => driver.commitTransaction(connection),
    rollbackTransaction: (connection) => driver.rollbackTransaction(connection),
    destroy: () => driver.destroy(),
  };
  return new Kysely<Db>({ dialect: { ...dialect, createDriver: () => shared } });
}
