import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, beforeEach, test } from "node:test";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import app from "../apps/fishing-directory/app.ts";
import { exportTo } from "../apps/fishing-directory/export/index.ts";
import { deleteWebsites, insertWebsite, setStatus } from "../apps/fishing-directory/store/save.ts";
import { findOrAddPath, placeNode } from "../apps/fishing-directory/store/tree-changes.ts";
import { loadTrees } from "../apps/fishing-directory/store/trees.ts";
import { runImport } from "../framework/site/import-report.ts";
import { client, logIn } from "./support/admin.ts";
import { addWebsites, openDirectory } from "./support/directory.ts";
import { corpus, needs } from "./support/needs.ts";
import { scratch } from "./support/scratch.ts";
import { siteCommand } from "./support/site.ts";

const directory = await openDirectory({ url: "http://127.0.0.1:8080/links" });
after(() => directory.close());

const websites = () => directory.db.selectFrom("websites").selectAll().orderBy("id").execute();
const importFile = (path: string, dryRun = false) => runImport(directory, app, path, { dryRun, progress() {} });

function importText(text: string, dryRun = false) {
  const path = join(scratch(), "links.txt");
  writeFileSync(path, text);
  return importFile(path, dryRun);
}

async function empty() {
  const ids = (await websites()).map(({ id }) => id);
  await directory.write(async (trx) => {
    await deleteWebsites(trx, ids);
    await trx.deleteFrom("nodes").execute();
  });
}
beforeEach(empty);

/** All that an export has to keep, without ids. */
async function content() {
  const trees = await loadTrees(directory.db);
  const path = (id: number | null) => (id ? [...trees.ancestors(id), trees.node(id)].map((node) => node?.name) : []);
  const rows = (await websites()).map(({ id, feed_id, version, node1_id, node2_id, ...rest }) =>
    JSON.stringify([rest, path(node1_id), path(node2_id)]),
  );
  return { rows: rows.sort(), trees: [trees.flat(1), trees.flat(2)].map((tree) => tree.map(({ id }) => path(id))) };
}

test("real exports give their number of links, and nothing the second time", needs("corpus"), () =>
  directory.batch(async () => {
    for (const [file, count] of Object.entries({
      "bookmarks/chromium_nested.htm": 18,
      "bookmarks/delicious.htm": 5,
      "bookmarks/firefox_flat.htm": 21,
      "bookmarks/internet_explorer_11_nested.htm": 27,
      "bookmarks/netscape_multiline.htm": 3,
      "bookmarks/safari_folded.htm": 3,
      "bookmarks/shaarli.htm": 5,
      "bookmarks/empty.htm": 0,
      "opml/Subs.opml": 207,
      "opml/Japan.opml": 8,
      "opml/Sports.opml": 6,
      "opml/Travel.opml": 6,
      "opml/Food.opml": 21,
    })) {
      await empty();
      const { imported, warnings } = await importFile(join(corpus, file));
      const rows = await websites();
      assert.deepEqual([imported.websites, rows.length], [count, count], file);
      assert.deepEqual((await importFile(join(corpus, file))).imported, { websites: 0, categories: 0 }, file);
      if (/Food|Subs/.test(file)) assert.equal(/not well-formed/.test(warnings.join()), file.includes("Food"));
      if (file.includes("shaarli")) {
        assert.equal(rows.filter(({ status }) => status === "hidden").length, 2);
        assert.equal(rows[0]?.created_at, 1_459_371_358_000);
      }
    }
  }),
);

test("a dry run reports what the import then does, and changes nothing", async () => {
  const text = `Name;Link;Folder;Feed;Status
    Pike;example.org/pike;Europe/Norway;;
    Again;https://example.org/pike;Asia;;
    Script;javascript:alert(1);;;
    No address;;;;
    ;;europe;https://example.net/feed;odd`;
  const planned = await importText(text, true);
  assert.deepEqual(await content(), { rows: [], trees: [[], []] });
  assert.deepEqual(await importText(text), planned);
  assert.deepEqual(planned.imported, { websites: 2, categories: 2 });
  assert.deepEqual(
    planned.skipped.map(({ source }) => source),
    ["line 3 (https://example.org/pike)", "line 4 (javascript:alert(1))", "line 5 (No address)"],
  );
  assert.deepEqual(
    (await websites()).map(({ url, status }) => `${url} ${status}`),
    ["https://example.org/pike published", "https://example.net/feed hidden"],
  );
});

test("a date to come is left out, and a host stands for a title as people write it", async () => {
  const { warnings } = await importText("URL,Added\nhttps://müller.example.org,2204-03-15");
  const [{ title, published_at }] = await websites();
  assert.match(warnings.join(), /"2204-03-15" is still to come/);
  assert.ok(published_at <= Date.now());
  assert.equal(title, "müller.example.org");
});

test("what is too long or deep is cut with a warning, and too many categories are refused", async () => {
  const { warnings } = await importText(`title,url,folder\n${"t".repeat(301)},example.org,${"a/".repeat(13)}`);
  assert.match(warnings.join(), /title was cut to 300.*level 12/);
  const before = await content();
  assert.equal(before.trees[0]?.length, 12);
  const rows = Array.from({ length: 5000 }, (_, n) => `example.org/${n},c${n}`);
  await assert.rejects(importText(`url,folder\n${rows.join("\n")}`), /at most 5000 categories/);
  assert.deepEqual(await content(), before);
});

test("an export imports again unchanged, in each format", async () => {
  const pieces = [..."aÄß魚🐟 \n\t/\\>,;|\"'=+-@<&", "&amp;", "</DL>", "<DD>", "]]>", "\n\n", "https://example.org/"];
  const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 5 });
  const name = fc.oneof(fc.constantFrom("Links", "Favorites", "URL"), text);
  const filing = fc.array(name, { maxLength: 3 });
  const address = fc.constantFrom("a", "b", "?a=1&copy=2", "x;=1,'", "#c").map((end) => `https://example.org/${end}`);
  const entry = fc.record({
    title: text,
    url: address,
    feedUrl: fc.option(address, { freq: 2 }),
    description: text,
    status: fc.constantFrom(...(["published", "pending", "hidden", "rejected"] as const)),
    later: fc.constantFrom(...([[], [], ["published"], ["published", "hidden"]] as const)),
    createdAt: fc.integer({ min: 0, max: 1.7e12 }),
    path1: filing,
    path2: filing,
  });
  const unused = fc.array(fc.tuple(fc.constantFrom(...([1, 2] as const)), filing), { maxLength: 5 });

  const property = fc.asyncProperty(fc.array(entry, { maxLength: 8 }), unused, async (entries, categories) => {
    await empty();
    await directory.write(async (trx) => {
      for (const { path1, path2, later, ...fields } of entries) {
        const [node1, node2] = [await findOrAddPath(trx, 1, path1), await findOrAddPath(trx, 2, path2)];
        const id = await insertWebsite(trx, { ...fields, node1, node2 });
        for (const status of later) await setStatus(trx, [id], status);
      }
      for (const [tree, path] of categories) {
        const id = await findOrAddPath(trx, tree, path);
        if (id) await placeNode(trx, id, 1);
      }
    });
    const before = await content();
    for (const format of ["html", "opml", "csv"]) {
      const file = join(scratch(), `all.${format}`);
      await exportTo(directory, file, {});
      await empty();
      const { skipped, warnings } = await importFile(file);
      assert.deepEqual([skipped, warnings.filter((one) => !one.includes("same website"))], [[], []], format);
      assert.deepEqual(await content(), before, format);
      assert.deepEqual((await importFile(file)).imported, { websites: 0, categories: 0 }, format);
      if (format !== "csv") continue;
      for (const cell of parse(readFileSync(file), { bom: true }).flat()) assert.doesNotMatch(cell, /^\s*[=+\-@]/);
    }
  });
  await directory.batch(() => fc.assert(property, { seed: 6, numRuns: 15 }));
});

test("only CSV carries what a suggester wrote", async () => {
  await addWebsites(directory, { status: "pending", note: "=Mine", contact: "ann@example.org" });
  const [folder, before] = [scratch(), await content()];
  for (const format of ["html", "opml", "csv"]) {
    await exportTo(directory, join(folder, format), { format });
    assert.equal(/Mine|ann@/.test(readFileSync(join(folder, format), "utf8")), format === "csv");
  }
  await empty();
  await importFile(join(folder, "csv"));
  assert.deepEqual(await content(), before);
});

test("the command replaces a file only when told to, and leaves nothing after a failure", async () => {
  await addWebsites(directory, { title: "Pike" });
  const folder = scratch();
  const file = join(folder, "links.txt");
  const run = (...args: string[]) => siteCommand(directory.folder, "export", directory.folder, file, ...args);
  writeFileSync(file, "mine");
  assert.match(run("--format", "csv").stderr, /exists.*--force/);
  assert.match(run("--force").stderr, /links.txt does not tell a format/);
  assert.deepEqual([readdirSync(folder), readFileSync(file, "utf8")], [["links.txt"], "mine"]);
  assert.equal(run("--force", "--format", "opml").status, 0);
  assert.match(readFileSync(file, "utf8"), /<outline text="Pike"/);
});

test("an admin uploads a file, reads the report and downloads everything", async () => {
  const admin = await logIn(directory);
  const file = new File(["title,url\nPike,example.org\nBad,ftp://<b>"], "links.csv");
  const dry = await (await admin.post("/admin/import", { file, dryRun: "on" })).text();
  assert.match(dry, /nothing was changed.*Websites: 1.*line 3 \(ftp:\/\/&lt;b/s);
  assert.deepEqual(await websites(), []);
  assert.match(await (await admin.post("/admin/import", { file })).text(), /import is done.*Websites: 1/s);

  const refused = await admin.post("/admin/import", { file: new File(["Dear diary"], "Tagebücher 1.txt") });
  assert.equal(refused.status, 422);
  assert.match(await refused.text(), /The format of Tagebücher 1.txt is not known/);

  const page = await (await admin.get("/admin/import")).text();
  const paths = page.match(/(?<="\/links)\/admin\/export\/\w+/g) ?? [];
  assert.equal(paths.length, 3);
  for (const path of paths) {
    const download = await admin.get(path);
    assert.match(download.headers.get("content-disposition") ?? "", /^attachment/);
    assert.match(await download.text(), /Pike/);
    assert.match((await client(directory).get(path)).headers.get("location") ?? "", /login/);
  }

  await directory.db.withTables<{ users: { role: string } }>().updateTable("users").set({ role: "editor" }).execute();
  for (const path of ["/admin/import", ...paths]) assert.equal((await admin.get(path)).status, 403);
});
