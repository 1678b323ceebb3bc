import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { scratch } from "../../tests/support/scratch.ts";
import { createTable } from "./migration.ts";
import { openDatabase } from "./open.ts";

const step = (migration) => async () => ({ default: migration });
const first = step((db, dialect) => createTable(db, dialect, "notes").addColumn("text", "text").execute());
const second = step((db) => db.schema.alterTable("notes").addColumn("colour", "text").execute());

async function notes(folder, migrations, file = "data/site.db") {
  const db = openDatabase(folder, `sqlite:${file}`, migrations);
  const rows = await db.selectFrom("notes").selectAll().execute();
  await db.destroy();
  return rows.map((row) => ({ ...row }));
}

async function filled(migrations = [first], text = "kept") {
  const folder = scratch();
  const db = openDatabase(folder, "sqlite:data/site.db", migrations);
  await db.insertInto("notes").values({ text }).execute();
  await db.destroy();
  return folder;
}

test("an upgrade runs once, after a backup that the old release can open", async () => {
  const folder = await filled();
  assert.equal(existsSync(join(folder, "data/backups")), false);
  await notes(folder, [first, second]);
  assert.deepEqual(await notes(folder, [first, second]), [{ id: 1, text: "kept", colour: null }]);
  const backups = readdirSync(join(folder, "data/backups"));
  assert.equal(backups.length, 1);
  assert.deepEqual(await notes(folder, [first], `data/backups/${backups[0]}`), [{ id: 1, text: "kept" }]);
});

test("a failed upgrade changes nothing", async () => {
  const folder = await filled();
  await assert.rejects(notes(folder, [first, second, step(() => assert.fail("broken"))]), /broken/);
  assert.deepEqual(await notes(folder, [first]), [{ id: 1, text: "kept" }]);
});

test("a database from a newer release is refused untouched", async () => {
  const folder = await filled([first, second]);
  const before = readFileSync(join(folder, "data/site.db"));
  await assert.rejects(notes(folder, [first]), /newer release.*skiff build/);
  assert.deepEqual(readFileSync(join(folder, "data/site.db")), before);
});

test("processes that start together migrate once", async () => {
  const folder = await filled();
  const program = `
    import { openDatabase } from ${JSON.stringify(new URL("open.ts", import.meta.url).href)};
    const slow = async (db) => {
      await db.insertInto("notes").values({ text: "migrated" }).execute();
      await new Promise((done) => setTimeout(done, 700));
    };
    const db = openDatabase(process.argv[1], "sqlite:data/site.db", [null, async () => ({ default: slow })]);
    await db.selectFrom("notes").selectAll().execute();`;
  const args = ["--import=tsx", "--input-type=module", "--eval", program, folder];
  await Promise.all([1, 2, 3].map(() => promisify(execFile)(process.execPath, args)));
  const texts = (await notes(folder, [first, second])).map((note) => note.text);
  assert.deepEqual(texts, ["kept", "migrated"]);
});

test("text after a NUL is not lost, and a whole number stays whole", async () => {
  assert.equal((await notes(await filled([first], "a\0b"), [first]))[0].text, "a\ufffdb");
  assert.equal((await notes(await filled([first], 7), [first]))[0].text, "7");
});
