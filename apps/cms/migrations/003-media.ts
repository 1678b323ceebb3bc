import { createTable, type Migration } from "skiff-cgi";

// The media folder says which files exist. This table holds only what a file cannot.
const migration: Migration = async (db, dialect) => {
  await createTable(db, dialect, "media")
    .addColumn("name", "varchar(700)", (column) => column.notNull().unique())
    .addColumn("alt", "text", (column) => column.notNull())
    .execute();
};

export default migration;
