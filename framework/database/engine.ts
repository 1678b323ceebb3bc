import type { Dialect, Kysely } from "kysely";
import type { DialectName, Migration } from "./migration.ts";

/** What differs between the databases. */
export interface Engine {
  name: DialectName;
  dialect: Dialect;
  isMissingTable(error: unknown): boolean;
  /** Runs `work` while no other process can migrate. */
  withMigrationLock(db: Kysely<unknown>, work: (locked: Kysely<unknown>) => Promise<void>): Promise<void>;
  /** Saves a copy under `path` plus a fitting extension. Called under the lock. */
  backUp(locked: Kysely<unknown>, path: string): Promise<void>;
  /** Runs one migration, under the lock, so that after a crash running it again finishes it. */
  runMigration(locked: Kysely<unknown>, name: string, migration: Migration): Promise<void>;
}
