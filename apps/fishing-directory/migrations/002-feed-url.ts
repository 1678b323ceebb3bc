import type { Migration } from "skiff-cgi";

const migration: Migration = async (db) => {
  await db.schema.alterTable("websites").addColumn("feed_url", "text").execute();
};

export default migration;
