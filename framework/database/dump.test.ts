import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import { eachDatabase } from "../../tests/support/mariadb.ts";
import { scratch } from "../../tests/support/scratch.ts";
import { dumpDatabase, loadDatabase } from "./dump.ts";
import { createTable, insertedId } from "./migration.ts";
import { openDatabase } from "./open.ts";

async function migration(db, dialect) {
  await createTable(db, dialect, "notes")
    .addColumn("parent", "integer")
    .addColumn("text", "text")
    .addColumn("bytes", "blob")
    .addForeignKeyConstraint("notes_parent", ["parent"], "notes", ["id"])
    .execute();
  await db.schema
    .createTable("labels")
    .addColumn("name", "varchar(20)", (column) => column.primaryKey())
    .addColumn("note", "integer")
    .addForeignKeyConstraint("labels_note", ["note"], "notes", ["id"], (key) => key.onDelete("cascade"))
    .execute();
}

const open = (url = "sqlite:site.db") => openDatabase(scratch(), url, [async () => ({ default: migration })]);
const count = (length, make) => Array.from({ length }, (_, position) => make(position + 1));

async function filled(db) {
  const notes = count(121, (id) => ({ id, text: `😀\n\u2028"${id}' `, bytes: Buffer.from([0, 255, id]) }));
  await db.insertInto("notes").values(notes).execute();
  await db.updateTable("notes").set({ parent: 120 }).where("id", "=", 1).execute();
  await db.deleteFrom("notes").where("id", "in", [7, 121]).execute();
  const labels = count(100, (number) => ({ name: `日本${number}`, note: 2 }));
  await db.insertInto("labels").values(labels).execute();
  return db;
}

async function dumped(db) {
  const file = join(scratch(), "dump");
  await dumpDatabase(db, file);
  return file;
}
const textOf = (file) => gunzipSync(readFileSync(file)).toString();

eachDatabase((name, newUrl) => {
  test("rows move here from SQLite and back, with their ids", async () => {
    const original = await dumped(await filled(open()));
    assert.equal(statSync(original).mode & 0o077, 0);
    const [here, back] = [await filled(open(newUrl())), open()];
    await here.updateTable("notes").set({ text: "replaced" }).execute();
    await loadDatabase(here, original);
    await loadDatabase(back, await dumped(here));
    assert.equal(textOf(await dumped(back)), textOf(original));

    const notes = await back.selectFrom("notes").selectAll().execute();
    assert.deepEqual([notes.length, notes[0].parent, notes[0].text], [119, 120, `😀\n\u2028"1' `]);
    assert.deepEqual([...new Uint8Array(notes[0].bytes)], [0, 255, 1]);
    assert.equal((await back.selectFrom("labels").selectAll().execute()).length, 100);
  });

  test("the id of a deleted row is not given out again", async () => {
    const db = open(newUrl());
    await loadDatabase(db, await dumped(await filled(open())));
    assert.equal(insertedId(await db.insertInto("notes").values({ text: "" }).executeTakeFirst()), 122);
  });

  test("a bad dump is refused, and nothing changes", async () => {
    const db = await filled(open(newUrl()));
    const good = textOf(await dumped(db));
    const file = join(scratch(), "bad");
    for (const [bytes, reason] of [
      ["plain text", /cannot be read/],
      [gzipSync(good).subarray(0, 600), /cannot be read/],
      [gzipSync("7\n"), /not a dump/],
      [gzipSync(good.replace('{"end":true}\n', "")), /cut short/],
      [gzipSync(good.replace('"app":1', '"app":2')), /release that made it/],
      [gzipSync(good.replace("[1,120,", "[1,7,")), /rows in notes that refer to missing/],
    ]) {
      writeFileSync(file, bytes);
      await assert.rejects(loadDatabase(db, file), reason);
    }
    await assert.rejects(loadDatabase(db, `${file}-missing`), /cannot be read.*ENOENT/);
    assert.equal(textOf(await dumped(db)), good);
    await assert.rejects(db.insertInto("labels").values({ name: "x", note: 7 }).execute(), /foreign key/i);
  });

  if (name === "mysql") {
    test("a dump shows one moment, and does not hold up a writer", async () => {
      const url = newUrl();
      const [db, writer] = [await filled(open(url)), open(url)];
      const before = textOf(await dumped(db));
      const snapshot = db.transaction().setAccessMode("read only");
      const during = await snapshot.execute(async (trx) => {
        await writer.deleteFrom("notes").where("id", "=", 2).execute();
        return dumped(trx);
      });
      assert.equal(textOf(during), before);
    });
  }
});
