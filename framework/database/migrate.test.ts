import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { eachDatabase } from "../../tests/support/mariadb.ts";
import { projectRoot } from "../../tests/support/needs.ts";
import { scratch } from "../../tests/support/scratch.ts";
import { loadDatabase } from "./dump.ts";
import { createTable } from "./migration.ts";
import { openDatabase } from "./open.ts";

const step = (migration) => async () => ({ default: migration });
const first = step((db, dialect) => createTable(db, dialect, "notes").addColumn("text", "text").execute());
const second = step((db) => db.schema.alterTable("notes").addColumn("colour", "text").execute());

const urls = new Map();

async function notes(folder, migrations, url = urls.get(folder)) {
  const db = openDatabase(folder, url, migrations);
  const rows = await db.selectFrom("notes").selectAll().execute();
  await db.destroy();
  return rows.map((row) => ({ ...row }));
}

async function filled(migrations = [first], url = "sqlite:data/site.db") {
  const folder = scratch();
  urls.set(folder, url);
  const db = openDatabase(folder, url, migrations);
  await db.insertInto("notes").values({ text: "kept" }).execute();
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
  assert.deepEqual(await notes(folder, [first], `sqlite:data/backups/${backups[0]}`), [{ id: 1, text: "kept" }]);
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

const library = join(scratch(), "open.cjs");
const entryPoints = [join(projectRoot, "framework/database/open.ts")];
buildSync({ entryPoints, outfile: library, bundle: true, platform: "node", external: ["libsql"] });
const env = { ...process.env, NODE_PATH: join(projectRoot, "node_modules") };

eachDatabase((name, newUrl) => {
  const addNote = (db, text) => db.insertInto("notes").values({ text }).execute();
  const inProcess = (folder, migration) => {
    const program = `
      const { openDatabase } = require(${JSON.stringify(library)});
      const db = openDatabase(process.argv[1], process.argv[2], [null, async () => ({ default: ${migration} })]);
      db.selectFrom("notes").selectAll().execute().then(() => db.destroy());`;
    const args = ["--eval", program, folder, urls.get(folder)];
    return promisify(execFile)(process.execPath, args, { env });
  };

  test("processes that start together migrate once", async () => {
    const folder = await filled([first], newUrl());
    const slow = `async (db) => {
      await db.insertInto("notes").values({ text: "migrated" }).execute();
      await new Promise((done) => setTimeout(done, 700));
    }`;
    await Promise.all([1, 2, 3].map(() => inProcess(folder, slow)));
    const texts = (await notes(folder, [first, second])).map((note) => note.text);
    assert.deepEqual(texts, ["kept", "migrated"]);
    await assert.rejects(notes(folder, [first]), /newer release/);
  });

  test("a migration whose process was killed is finished, with each write made once", async () => {
    const folder = await filled([first], newUrl());
    const migration = (ending) => `async (db) => {
      await db.insertInto("notes").values({ text: "before" }).execute();
      await db.schema.alterTable("notes").addColumn("body", "text").execute();
      for (const { id, text } of await db.selectFrom("notes").select(["id", "text"]).execute()) {
        await db.updateTable("notes").set({ body: text }).where("id", "=", id).execute();
      }
      await db.schema.alterTable("notes").dropColumn("text").execute();
      await db.insertInto("notes").values({ body: "after" }).execute();
      ${ending}
    }`;
    await assert.rejects(inProcess(folder, migration('process.kill(process.pid, "SIGKILL")')), { signal: "SIGKILL" });
    await inProcess(folder, migration(""));
    const bodies = (await notes(folder, [first, second])).map((note) => note.body);
    assert.deepEqual(bodies, ["kept", "before", "after"]);
  });

  test("a migration that fails goes on failing, and can be mended", async () => {
    const folder = await filled([first], newUrl());
    const adding = (column) =>
      step(async (db) => {
        await addNote(db, "once");
        await db.schema.alterTable("notes").addColumn(column, "text").execute();
      });
    for (const _ of [1, 2]) await assert.rejects(notes(folder, [first, adding("text")]), /duplicate column/i);
    const texts = (await notes(folder, [first, adding("colour")])).map((note) => note.text);
    assert.deepEqual(texts, ["kept", "once"]);
    if (name === "sqlite") return;

    const [backup, ...others] = readdirSync(join(folder, "data/backups"));
    assert.deepEqual(others, []);
    const old = openDatabase(folder, newUrl(), [first]);
    await loadDatabase(old, join(folder, "data/backups", backup));
    assert.deepEqual(await old.selectFrom("notes").selectAll().execute(), [{ id: 1, text: "kept" }]);
  });
});
