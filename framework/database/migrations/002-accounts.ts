import { createTable, type Migration } from "../migration.ts";

const migration: Migration = async (db, dialect) => {
  await createTable(db, dialect, "users")
    .addColumn("name", "varchar(64)", (column) => column.notNull().unique())
    .addColumn("role", "varchar(16)", (column) => column.notNull())
    .addColumn("password_hash", "varchar(255)", (column) => column.notNull())
    .execute();
  await createTable(db, dialect, "sessions")
    .addColumn("token_hash", "varchar(64)", (column) => column.notNull().unique())
    .addColumn("user_id", "integer", (column) => column.notNull())
    .addColumn("expires_at", "bigint", (column) => column.notNull())
    .execute();
  await createTable(db, dialect, "login_attempts")
    .addColumn("bucket", "varchar(64)", (column) => column.notNull())
    .addColumn("made_at", "bigint", (column) => column.notNull())
    .addColumn("failed", "integer", (column) => column.notNull())
    .execute();
  await db.schema.createIndex("login_attempts_bucket").on("login_attempts").column("bucket").execute();
};

export default migration;
