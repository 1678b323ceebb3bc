import type { CreateTableBuilder } from "kysely";
import { createTable, type Migration } from "skiff-cgi";

const migration: Migration = async (db, dialect) => {
  const perWebsite = (name: string): CreateTableBuilder<string, string> =>
    createTable(db, dialect, name)
      .addColumn("website_id", "integer", (column) => column.notNull())
      .addForeignKeyConstraint(`${name}_website`, ["website_id"], "websites", ["id"], (key) => key.onDelete("cascade"));

  await perWebsite("headlines")
    .addColumn("published_at", "bigint")
    .addColumn("title", "text", (column) => column.notNull())
    .addColumn("url", "text", (column) => column.notNull())
    .execute();
  await db.schema.createIndex("headlines_by_website").on("headlines").column("website_id").execute();

  let checks = perWebsite("checks").addUniqueConstraint("checks_once", ["website_id"]);
  for (const name of ["visited_at", "answered_at", "retry_at"]) {
    checks = checks.addColumn(name, "bigint", (column) => column.notNull());
  }
  for (const name of ["link_day", "strikes", "unconfirmed", "dismissed", "headlines_changed"]) {
    checks = checks.addColumn(name, "integer", (column) => column.notNull());
  }
  const linkTexts = ["url", "retry_host", "link_problem", "moved_to"];
  for (const name of [...linkTexts, "found_feed", "read_feed", "feed_problem", "etag", "last_modified"]) {
    checks = checks.addColumn(name, "text", (column) => column.notNull());
  }
  await checks.execute();
  await db.schema.createIndex("checks_by_strikes").on("checks").column("strikes").execute();
};

export default migration;
