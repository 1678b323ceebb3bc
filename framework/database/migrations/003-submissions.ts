import { createTable, type Migration } from "../migration.ts";

// Recent posts to anonymous forms, for the rate limits.
const migration: Migration = async (db, dialect) => {
  await createTable(db, dialect, "submissions")
    .addColumn("form", "varchar(64)", (column) => column.notNull())
    .addColumn("sender", "varchar(64)", (column) => column.notNull())
    .addColumn("sent_at", "bigint", (column) => column.notNull())
    .execute();
};

export default migration;
