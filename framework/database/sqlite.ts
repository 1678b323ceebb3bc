import { mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  type CompiledQuery,
  type DatabaseConnection,
  type Driver,
  type QueryResult,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
  sql,
  type TransactionSettings,
} from "kysely";
import type { Engine } from "./engine.ts";
import { openSqliteFile, type SqliteFile, toParameter } from "./sqlite-library.ts";
import { Turns } from "./turns.ts";

const queriesPerTurn = 200;
const lockWait = 30_000;

export function sqliteEngine(path: string): Engine {
  return {
    name: "sqlite",
    dialect: {
      createDriver: () => new SqliteDriver(path),
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
    isMissingTable: (error) => /no such table/.test(String(error)),
    async withMigrationLock(db, work) {
      // A migration that rebuilds a table must not set off cascading deletes.
      await sql`pragma foreign_keys = off`.execute(db);
      try {
        await db.transaction().execute(work);
      } finally {
        await sql`pragma foreign_keys = on`.execute(db);
      }
    },
    runMigration: (locked, _name, migration) => migration(locked, "sqlite"),
    async backUp(_locked, target) {
      // VACUUM cannot run in a transaction, and copying the file would drop this process's lock on it.
      const reader = await connect(path);
      try {
        // Killed upgrades leave these, each up to the database's size.
        const unfinished = readdirSync(dirname(target)).filter((name) => /^before-upgrade-\d+\.part/.test(name));
        for (const name of unfinished) rmSync(join(dirname(target), name));
        reader.run("vacuum into ?", [`${target}.part`]);
        renameSync(`${target}.part`, `${target}.db`);
      } finally {
        reader.close();
      }
    },
  };
}

// The rollback journal is kept over WAL: one file is the whole database, so an FTP copy is complete,
// reading needs no write access or free space, and it works on network file systems.
async function connect(path: string): Promise<SqliteFile> {
  try {
    mkdirSync(dirname(path), { recursive: true });
    const file = await openSqliteFile(path);
    file.exec(`pragma busy_timeout = ${lockWait}; pragma foreign_keys = on`);
    return file;
  } catch (cause) {
    throw new Error(`The database ${path} cannot be opened: ${(cause as Error).message}`, { cause });
  }
}

/** One connection, lent to one caller at a time. */
class SqliteDriver implements Driver, DatabaseConnection {
  readonly #path: string;
  #file: SqliteFile | undefined;
  #queries = 0;
  readonly #turns = new Turns();

  constructor(path: string) {
    this.#path = path;
  }

  async init(): Promise<void> {
    this.#file ??= await connect(this.#path);
  }

  async acquireConnection(): Promise<DatabaseConnection> {
    await this.#turns.take();
    return this;
  }

  async releaseConnection(): Promise<void> {
    this.#turns.give();
  }

  // A deferred transaction that meets another writer fails at once; an immediate one waits its turn.
  async beginTransaction(_: DatabaseConnection, { accessMode }: TransactionSettings): Promise<void> {
    this.#open.exec(accessMode === "read only" ? "begin" : "begin immediate");
  }

  async commitTransaction(): Promise<void> {
    this.#open.exec("commit");
  }

  async rollbackTransaction(): Promise<void> {
    try {
      this.#open.exec("rollback");
    } catch (error) {
      // SQLite has rolled back by itself on a full disk, and that first error is the one to report.
      if (!/no transaction is active/.test(String(error))) throw error;
    }
  }

  async destroy(): Promise<void> {
    this.#file?.close();
    this.#file = undefined;
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    // Native statements are freed only between turns of the event loop, which a long run of awaits never reaches.
    if (++this.#queries % queriesPerTurn === 0) await new Promise((proceed) => setImmediate(proceed));
    const parameters = query.parameters.map(toParameter);
    if (/^\s*(select|with|pragma|explain)\b/i.test(query.sql)) {
      return { rows: this.#open.all(query.sql, parameters) as Row[] };
    }
    const { changes, lastInsertRowid } = this.#open.run(query.sql, parameters);
    return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) };
  }

  async *streamQuery<Row>(query: CompiledQuery): AsyncIterableIterator<QueryResult<Row>> {
    yield await this.executeQuery<Row>(query);
  }

  get #open(): SqliteFile {
    if (!this.#file) throw new Error("The database is closed.");
    return this.#file;
  }
}
