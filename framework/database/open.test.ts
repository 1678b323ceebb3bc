import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { sql } from "kysely";
import { eachDatabase } from "../../tests/support/mariadb.ts";
import { scratch } from "../../tests/support/scratch.ts";
import { createTable, insertedId } from "./migration.ts";
import { openDatabase } from "./open.ts";

const migration = (db, dialect) =>
  createTable(db, dialect, "notes")
    .addColumn("name", "varchar(20)", (column) => column.unique())
    .addColumn("text", "text")
    .addColumn("time", "integer")
    .execute();

eachDatabase((name, newUrl) => {
  const open = (url = newUrl()) => openDatabase(scratch(), url, [async () => ({ default: migration })]);
  const add = async (db, note) => insertedId(await db.insertInto("notes").values(note).executeTakeFirst());
  const read = (db, id) => db.selectFrom("notes").selectAll().where("id", "=", id).executeTakeFirst();

  test("any text comes back as it went in, but for NUL", async () => {
    const db = open();
    const comesBack = async (text) =>
      assert.equal((await read(db, await add(db, { text }))).text, text.replaceAll("\0", "\ufffd"));
    const examples = [["a\0b"], ["'\\'; ? \"`\x1a %_"], ["\ufeffé"], ["😀日本".repeat(30_000)]];
    await fc.assert(fc.asyncProperty(fc.string({ unit: "binary" }), comesBack), { seed: 1, numRuns: 40, examples });
    assert.equal((await read(db, await add(db, { text: 7 }))).text, "7");
  });

  test("text compares and sorts exactly", async () => {
    const db = open();
    const names = ["A", "a", "a\t", "a ", "á", "😀", "😁"];
    for (const name of names.toReversed()) await add(db, { name });
    const query = db.selectFrom("notes").select("name").orderBy("name");
    const found = async (query) => (await query.execute()).map((row) => row.name);
    assert.deepEqual(await found(query), names);
    for (const name of names) assert.deepEqual(await found(query.where("name", "=", name)), [name]);
  });

  test("big integers, counts and sums are numbers, and an update counts the rows it matched", async () => {
    const db = open();
    await add(db, { time: 2 ** 52 });
    const { rows } = await sql`select count(*) as n, sum(time) as total, max(time) as top from notes`.execute(db);
    assert.deepEqual({ ...rows[0] }, { n: 1, total: 2 ** 52, top: 2 ** 52 });
    const unchanged = await db.updateTable("notes").set({ text: null }).executeTakeFirst();
    assert.equal(unchanged.numUpdatedRows, 1n);
  });

  test("a failed transaction leaves nothing, and the next write works", async () => {
    const db = open();
    const twice = db.transaction().execute(async (trx) => {
      for (const _ of [1, 2]) await add(trx, { name: "same" });
    });
    await assert.rejects(twice, /unique|duplicate/i);
    assert.equal((await read(db, await add(db, { name: "same" }))).name, "same");
  });

  test("transactions that check and then insert take turns", async () => {
    const url = newUrl();
    // Two SQLite connections in one process would block each other's thread.
    const dbs = name === "mysql" ? [open(url), open(url), open(url)] : [open(url)];
    const next = (db) =>
      db.transaction().execute(async (trx) => {
        const { length } = await trx.selectFrom("notes").select("id").execute();
        await sleep(2);
        await add(trx, { name: `number ${length}` });
      });
    await Promise.all(Array.from({ length: 18 }, (_, turn) => next(dbs[turn % dbs.length])));
    assert.equal((await read(dbs[0], 18)).name, "number 17");
  });
});
