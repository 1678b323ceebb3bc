import { sql } from "kysely";
import { createTable, type Migration } from "../migration.ts";

// Recent posts to anonymous forms, for the rate limits. The row without a form is the lock that orders them.
const migration: Migration = async (db, dialect) => {
  await createTable(db, dialect, "submissions")
    .addColumn("form", "varchar(64)", (column) => column.notNull())
    .addColumn("sender", "varchar(64)", (column) => column.notNull())
    .addColumn("sent_at", "bigint", (column) => column.notNull())
    .execute();
  await sql`insert into submissions (id, form, sender, sent_at) values (1, '', '', 0)`.execute(db);
};

export default migration;
