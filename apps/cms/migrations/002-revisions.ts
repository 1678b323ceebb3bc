import { sql } from "kysely";
import { createTable, type Migration } from "skiff-cgi";

const migration: Migration = async (db, dialect) => {
  await createTable(db, dialect, "revisions")
    .addColumn("article_id", "integer", (column) => column.notNull())
    .addColumn("saved_at", "bigint", (column) => column.notNull())
    .addColumn("digest", "varchar(64)", (column) => column.notNull())
    .addColumn("format", "varchar(16)", (column) => column.notNull())
    .addColumn("saved_by", "text", (column) => column.notNull())
    .addColumn("title", "text", (column) => column.notNull())
    .addColumn("excerpt", sql`mediumtext`, (column) => column.notNull())
    .addColumn("source", sql`mediumtext`, (column) => column.notNull())
    .addForeignKeyConstraint("revisions_article", ["article_id"], "articles", ["id"], (key) => key.onDelete("cascade"))
    .execute();
  await db.schema.createIndex("revisions_by_article").on("revisions").columns(["article_id", "id"]).execute();

  await createTable(db, dialect, "redirects")
    .addColumn("digest", "varchar(64)", (column) => column.notNull().unique())
    .addColumn("article_id", "integer")
    .addColumn("term_id", "integer")
    .addColumn("path", "text", (column) => column.notNull())
    .addForeignKeyConstraint("redirects_article", ["article_id"], "articles", ["id"], (key) => key.onDelete("cascade"))
    .addForeignKeyConstraint("redirects_term", ["term_id"], "terms", ["id"], (key) => key.onDelete("cascade"))
    .execute();
  await db.schema.createIndex("redirects_by_article").on("redirects").column("article_id").execute();
  await db.schema.createIndex("redirects_by_term").on("redirects").column("term_id").execute();
};

export default migration;
