import { sql } from "kysely";
import { createTable, type Migration } from "skiff-cgi";

const migration: Migration = async (db, dialect) => {
  // The long texts come last, so that SQLite reads a row's other columns without following its overflow pages.
  await createTable(db, dialect, "articles")
    .addColumn("kind", "varchar(16)", (column) => column.notNull())
    .addColumn("status", "varchar(16)", (column) => column.notNull())
    .addColumn("path", "varchar(191)", (column) => column.notNull().unique())
    .addColumn("slug", "varchar(191)", (column) => column.notNull())
    .addColumn("published_at", "bigint", (column) => column.notNull())
    .addColumn("utc_offset", "integer", (column) => column.notNull())
    .addColumn("updated_at", "bigint", (column) => column.notNull())
    .addColumn("version", "integer", (column) => column.notNull())
    .addColumn("undated", "integer", (column) => column.notNull().defaultTo(0))
    .addColumn("menu_position", "integer", (column) => column.defaultTo(0))
    .addColumn("trashed_from", "varchar(16)")
    .addColumn("creation_key", "varchar(64)", (column) => column.unique())
    .addColumn("import_key", "varchar(64)", (column) => column.unique())
    .addColumn("import_hash", "varchar(191)")
    .addColumn("format", "varchar(16)", (column) => column.notNull())
    .addColumn("feed_id", "text", (column) => column.notNull())
    .addColumn("title", "text", (column) => column.notNull())
    .addColumn("author", "text", (column) => column.notNull())
    .addColumn("summary", "text", (column) => column.notNull())
    .addColumn("html", sql`mediumtext`, (column) => column.notNull())
    .addColumn("excerpt", sql`mediumtext`, (column) => column.notNull())
    .addColumn("source", sql`mediumtext`, (column) => column.notNull())
    .execute();
  await db.schema
    .createIndex("articles_by_time")
    .on("articles")
    .columns(["kind", "status", "published_at", "id"])
    .execute();
  await db.schema
    .createIndex("articles_in_menu")
    .on("articles")
    .columns(["kind", "status", "menu_position", "published_at", "id"])
    .execute();

  await createTable(db, dialect, "terms")
    .addColumn("kind", "varchar(16)", (column) => column.notNull())
    .addColumn("slug", "varchar(191)", (column) => column.notNull())
    .addColumn("name", "varchar(191)", (column) => column.notNull())
    .addColumn("folded_name", "varchar(191)", (column) => column.notNull())
    .addColumn("position", "integer", (column) => column.notNull())
    .addColumn("description", "text", (column) => column.notNull())
    .addUniqueConstraint("terms_by_slug", ["kind", "slug"])
    .addUniqueConstraint("terms_by_name", ["kind", "folded_name"])
    .execute();
  await db.schema.createIndex("terms_by_position").on("terms").columns(["kind", "position"]).execute();

  await createTable(db, dialect, "article_terms")
    .addColumn("article_id", "integer", (column) => column.notNull())
    .addColumn("term_id", "integer", (column) => column.notNull())
    .addColumn("listed_at", "bigint")
    .addUniqueConstraint("article_terms_by_article", ["article_id", "term_id"])
    .addForeignKeyConstraint("article_terms_article", ["article_id"], "articles", ["id"], (key) =>
      key.onDelete("cascade"),
    )
    .addForeignKeyConstraint("article_terms_term", ["term_id"], "terms", ["id"])
    .execute();
  await db.schema
    .createIndex("article_terms_by_time")
    .on("article_terms")
    .columns(["term_id", "listed_at", "article_id"])
    .execute();
};

export default migration;
