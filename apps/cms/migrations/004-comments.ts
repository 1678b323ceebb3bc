import { sql } from "kysely";
import { createTable, type Migration } from "skiff-cgi";

const migration: Migration = async (db, dialect) => {
  await createTable(db, dialect, "comments")
    .addColumn("article_id", "integer", (column) => column.notNull())
    .addColumn("parent_id", "integer")
    .addColumn("status", "varchar(16)", (column) => column.notNull())
    .addColumn("by_staff", "integer", (column) => column.notNull())
    .addColumn("created_at", "bigint", (column) => column.notNull())
    .addColumn("utc_offset", "integer", (column) => column.notNull())
    .addColumn("import_key", "varchar(64)", (column) => column.unique())
    .addColumn("author", "text", (column) => column.notNull())
    .addColumn("email", "text", (column) => column.notNull())
    .addColumn("website", "text", (column) => column.notNull())
    .addColumn("body", sql`mediumtext`, (column) => column.notNull())
    .addForeignKeyConstraint("comments_article", ["article_id"], "articles", ["id"], (key) => key.onDelete("cascade"))
    .execute();
  const index = (name: string, columns: string[]): Promise<void> =>
    db.schema.createIndex(name).on("comments").columns(columns).execute();
  await index("comments_by_article", ["article_id", "status", "created_at"]);
  await index("comments_by_status", ["status", "created_at"]);

  await createTable(db, dialect, "closed_discussions")
    .addColumn("article_id", "integer", (column) => column.notNull().unique())
    .addForeignKeyConstraint("closed_discussions_article", ["article_id"], "articles", ["id"], (key) =>
      key.onDelete("cascade"),
    )
    .execute();
};

export default migration;
