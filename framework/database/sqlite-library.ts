type Parameter = string | number | bigint | Uint8Array | null;

/** What node:sqlite and libsql have in common. */
export interface SqliteFile {
  exec(sql: string): void;
  all(sql: string, parameters: Parameter[]): unknown[];
  run(sql: string, parameters: Parameter[]): { changes: number | bigint; lastInsertRowid: number | bigint };
  close(): void;
}

interface NodeDatabase extends Pick<SqliteFile, "exec" | "close"> {
  prepare(sql: string): {
    all(...parameters: Parameter[]): unknown[];
    run(...parameters: Parameter[]): ReturnType<SqliteFile["run"]>;
  };
}
type NodeSqlite = { DatabaseSync: new (path: string) => NodeDatabase };

type Statement = import("libsql").Statement<unknown[]>;

const keptStatements = 100;

export async function openSqliteFile(path: string): Promise<SqliteFile> {
  return openWithNode(path) ?? (await openWithLibsql(path));
}

export function toParameter(value: unknown): Parameter {
  // libsql would cut text at a NUL, and both libraries would bind a whole number as a float.
  if (typeof value === "string") return value.replaceAll("\0", "\ufffd");
  if (typeof value === "boolean" || Number.isSafeInteger(value)) return BigInt(value as number);
  return (value ?? null) as Parameter;
}

function openWithNode(path: string): SqliteFile | undefined {
  const library = nodeSqlite();
  if (!library) return undefined;
  const db = new library.DatabaseSync(path);
  const [support] = db.prepare("select sqlite_compileoption_used('ENABLE_FTS5') as fts").all() as { fts: number }[];
  if (!support?.fts) return void db.close();
  return {
    exec: (sql) => db.exec(sql),
    all: (sql, parameters) => db.prepare(sql).all(...parameters),
    run: (sql, parameters) => db.prepare(sql).run(...parameters),
    close: () => db.close(),
  };
}

function nodeSqlite(): NodeSqlite | undefined {
  // Its "experimental" warning would put a line in the error log for every CGI request.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return process.getBuiltinModule?.("node:sqlite") as NodeSqlite | undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

async function openWithLibsql(path: string): Promise<SqliteFile> {
  const { Database } = await import("./libsql.ts");
  const db = new Database(path);
  // The garbage collector does not see a statement's native memory, so making one for each query fills hundreds of MB.
  const statements = new Map<string, Statement>();
  function using<Result>(sql: string, use: (statement: Statement) => Result): Result {
    const statement = statements.get(sql) ?? db.prepare(sql);
    // One that fails is not put back, and the most recently used comes last.
    statements.delete(sql);
    const result = use(statement);
    if (/^\s*(select|insert|update|delete|replace|with)\b/i.test(sql)) statements.set(sql, statement);
    if (statements.size > keptStatements) statements.delete(statements.keys().next().value as string);
    return result;
  }
  return {
    exec: (sql) => void db.exec(sql),
    all: (sql, parameters) => using(sql, (statement) => statement.all(parameters)),
    run: (sql, parameters) => using(sql, (statement) => statement.run(parameters)),
    close() {
      statements.clear();
      db.close();
    },
  };
}
