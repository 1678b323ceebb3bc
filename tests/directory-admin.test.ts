import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { runInNewContext } from "node:vm";
import { findDuplicates } from "../apps/fishing-directory/store/save.ts";
import type { Directory } from "../apps/fishing-directory/store/schema.ts";
import { loadTrees } from "../apps/fishing-directory/store/trees.ts";
import { findWebsite } from "../apps/fishing-directory/store/websites.ts";
import { adminPassword, type Client, client, logIn } from "./support/admin.ts";
import { elements } from "./support/blog.ts";
import { addWebsites, category, openDirectory, visit } from "./support/directory.ts";
import { eachDatabase } from "./support/mariadb.ts";

/** What a browser would send for the website form in this page. */
function fieldsIn(html: string): Record<string, string> {
  const inputs = elements(html, "input").filter(({ type, name }) => type !== "checkbox" && name !== "id");
  const selects = [...html.matchAll(/<select[^>]* name="(\w+)".*?<\/select>/gs)];
  return Object.fromEntries([
    ...inputs.map(({ name, value }) => [name, value ?? ""]),
    ...elements(html, "textarea").map(({ name, text }) => [name, text]),
    ...selects.map(([all, name]) => [name, elements(all, "option").find((one) => "selected" in one)?.value ?? ""]),
  ]);
}

const ticks = (html: string) => elements(html, "input").flatMap(({ name, value }) => (name === "id" ? +value : []));

eachDatabase((_database, newDatabaseUrl) => {
  let directory: Directory;
  let admin: Client;
  before(async () => {
    directory = await openDirectory({ url: "http://127.0.0.1/l%C3%A4nks", db: newDatabaseUrl() });
    admin = await logIn(directory);
  });
  after(() => directory.close());

  async function text(answer: Response | Promise<Response>, status = 200) {
    const response = await answer;
    const body = await response.text();
    assert.equal(response.status, status, body);
    return body;
  }
  const page = (path) => text(admin.get(`/admin/${path}`));
  const send = async (path, fields) => text(admin.follow(await admin.post(`/admin/${path}`, fields)));
  const refused = (path, fields, status = 422) => text(admin.post(`/admin/${path}`, fields), status);
  const stored = (id) => findWebsite(directory.db, id);
  const statuses = (ids) => Promise.all(ids.map(async (id) => (await stored(id))?.status));
  const names = async (id) => (await loadTrees(directory.db)).children(1, id).map(({ name }) => name);

  test("suggestions show as text, are counted in the menu, and are decided once", async () => {
    const typed = '<img src=x onerror="1">';
    const suggestion = { status: "pending", title: typed, description: typed, note: typed, contact: typed } as const;
    const [first, second, third, fourth] = await addWebsites(directory, ...Array(4).fill(suggestion));
    const queue = await page("suggestions/");
    assert.deepEqual(ticks(queue), [first, second, third, fourth]);
    assert.equal(elements(queue, "dd")[0].text, typed);
    assert.ok(elements(queue, "img").every(({ src }) => src !== "x"));
    assert.ok(elements(queue, "a").some(({ text }) => text === "Suggestions 4"));

    await send("suggestions/", { button: `publish ${first}`, id: second });
    assert.match(
      await send("suggestions/?page=2", { button: "reject ", id: [first, second, third] }),
      /Done: 2\..*: 1/,
    );
    const form = fieldsIn(await page(`websites/${fourth}`));
    assert.match(await send(`websites/${fourth}`, { ...form, title: "Tidied", button: "approve" }), /No suggestion/);
    assert.deepEqual(await statuses([first, second, third, fourth]), [
      "published",
      "rejected",
      "rejected",
      "published",
    ]);
    assert.match(await text(visit(directory, `/website/${fourth}`)), /Tidied/);
    assert.equal((await stored(fourth)).note, typed);
  });

  test("a duplicate shows the existing entry, keeps the form, and can be overridden", async () => {
    const [id] = await addWebsites(directory, { title: "The first", url: "https://twice.example.org/" });
    const again = { url: "http://www.twice.example.org", title: "The second" };
    const warning = await refused("websites/new", again, 409);
    assert.ok(elements(warning, "a").some((a) => a.text === "The first" && a.href.endsWith(`/websites/${id}`)));
    assert.ok(elements(warning, "input").some(({ name }) => name === "anyway"));
    await send("websites/new", { ...fieldsIn(warning), anyway: "on" });
    const titles = async () => (await findDuplicates(directory.db, again.url)).map(({ title }) => title);
    assert.deepEqual(await titles(), ["The first", "The second"]);
    await send(`websites/${id}`, { ...fieldsIn(await page(`websites/${id}`)), title: "Renamed" });
    assert.deepEqual(await titles(), ["Renamed", "The second"]);
  });

  test("addresses must be http(s), and a refused form keeps its text", async () => {
    for (const bad of [
      { url: "javascript:alert(1)" },
      { url: "" },
      { feedUrl: "ftp://example.org/" },
      { node1: 9999 },
    ]) {
      const form = await refused("websites/new", { url: "bad.example.org", description: "Kept", ...bad });
      assert.equal(fieldsIn(form).description, "Kept");
    }
    assert.deepEqual(await findDuplicates(directory.db, "bad.example.org"), []);
  });

  test("two editors lose nothing, even when one of them deletes", async () => {
    const [id] = await addWebsites(directory, {});
    const form = fieldsIn(await page(`websites/${id}`));
    await send(`websites/${id}`, { ...form, description: "Hers" });
    await send(`websites/${id}`, { ...form, description: "Hers" });
    const conflict = await refused(`websites/${id}`, { ...form, description: "His" }, 409);
    assert.equal(elements(conflict, "dd")[0].text, "Hers");
    assert.equal((await stored(id)).description, "Hers");
    await send(`websites/${id}`, fieldsIn(conflict));
    assert.equal((await stored(id)).description, "His");

    await send("websites/", { button: "delete", id });
    const orphan = await refused(`websites/${id}`, { ...form, description: "Late" }, 409);
    assert.match(elements(orphan, "form").at(-1).action, /\/websites\/new$/);
    assert.equal(fieldsIn(orphan).description, "Late");
  });

  test("the list filters by words, address and category, and pages", async () => {
    const [bay, cove] = [await category(directory, 1, "Bay"), await category(directory, 1, "Bay/Cove")];
    const ids = await addWebsites(directory, ...Array(51).fill({ title: "Herring", node1: cove }));
    const [hidden] = await addWebsites(directory, {
      title: "Herring",
      status: "hidden",
      url: "https://h.example.org/a",
    });
    const first = await page(`websites/?q=herr&node1=${bay}&node2=`);
    assert.deepEqual(ticks(first), ids.slice(1).reverse());
    assert.match(first, /Published \(51\)/);
    assert.deepEqual(ticks(await page(`websites/?node1=${bay}&page=9`)), [ids[0]]);
    assert.deepEqual(ticks(await page("websites/?q=herring&node1=0")), []);
    assert.deepEqual(ticks(await page("websites/?q=herring&node1=0&status=hidden")), [hidden]);
    assert.deepEqual(ticks(await page("websites/?q=http://h.example.org/a/&status=hidden")), [hidden]);
  });

  test("bulk actions show to visitors at once, and refiling leaves the other tree alone", async () => {
    const [node1, node2] = [await category(directory, 1, "Loch"), await category(directory, 2, "Trolling")];
    const id = await addWebsites(directory, { title: "Ferox", node1 }, { node1 });
    await send("websites/", { button: "refile", id, node1: "", node2 });
    assert.match(await text(visit(directory, `/${node1}/${node2}`)), /Ferox/);
    await send("websites/", { button: "hide", id: id[0] });
    assert.doesNotMatch(await text(visit(directory, `/${node1}/${node2}`)), /Ferox/);
    await send("websites/?status=hidden", { button: "publish", id: id[0] });
    await send("websites/", { button: "refile", id, node1: 0 });
    const { status, node1_id, node2_id } = await stored(id[0]);
    assert.deepEqual([status, node1_id, node2_id], ["published", null, node2]);
    await refused("websites/", { button: "refile", id, node1: node2 });
    await refused("websites/", { button: "constructor", id }, 400);
    assert.match(await send("websites/", { button: "delete" }), /Tick at least one row/);
  });

  test("categories are added, reordered, moved, merged and deleted without losing a website", async () => {
    const [north, south] = [await category(directory, 1, "North"), await category(directory, 1, "South")];
    for (const name of ["A", "B", "C"]) await send("categories/?tree=1", { name, parent: north });
    assert.match(await refused("categories/?tree=1", { name: "a", parent: north }), /already a category/);
    const [a, b, c] = (await loadTrees(directory.db)).children(1, north).map(({ id }) => id);
    await admin.post(`/admin/categories/move/${c}`, { button: "first" });
    const moved = await admin.post(`/admin/categories/move/${a}`, { button: "down" });
    assert.equal(moved.headers.get("location"), directory.url(`/admin/categories/?tree=1#node-${a}`));
    assert.deepEqual(await names(north), ["C", "B", "A"]);

    const twin = await category(directory, 1, "South/A");
    assert.match(await refused(`categories/${a}`, { name: "A", parent: south }), /already a category “A”/);
    await refused(`categories/${north}`, { name: "North", parent: a });
    assert.deepEqual(await names(north), ["C", "B", "A"]);
    await send(`categories/${a}`, { name: "B", parent: south, place: 1 });
    assert.deepEqual(await names(south), ["B", "A"]);

    const [id] = await addWebsites(directory, { node1: b });
    await refused(`categories/merge/${north}`, { heir: b });
    await send(`categories/merge/${b}`, { heir: twin });
    assert.equal((await stored(id)).node1_id, twin);
    await send(`categories/delete/${twin}`, {});
    assert.equal((await stored(id)).node1_id, south);
    await text(admin.get(`/admin/categories/${twin}`), 404);
    const found = elements(await page("categories/?q=sOu"), "tr").flatMap((row) => row.id ?? []);
    assert.deepEqual(found, [`node-${south}`]);
  });

  test("the bookmarklet fills the form through a log-in, fits a request line, and saves nothing", async () => {
    const { href } = elements(await page("bookmarklet"), "a").find((a) => a.href.startsWith("javascript:"));
    const [url, title, selected] = ["https://found.example.org/?a=1&b=%25#c", "Pike & “perch”", "釣り🎣".repeat(900)];
    let opened: string;
    runInNewContext(decodeURIComponent(href.slice("javascript:".length)), {
      URLSearchParams,
      document: { title },
      location: { href: url },
      getSelection: () => selected,
      open: (target) => (opened = target),
    });
    const browser = client(directory);
    const logInPath = (await directory.fetch(new Request(opened))).headers.get("location");
    assert.ok(logInPath.length < 8000);
    const { search } = new URL(logInPath, opened);
    const back = await browser.post(`/admin/login${search}`, { username: "admin", password: adminPassword });
    const form = fieldsIn(await text(browser.follow(back)));
    assert.deepEqual([form.url, form.title], [url, title]);
    assert.ok(form.description.startsWith(selected.slice(0, 200)));
    assert.deepEqual(await findDuplicates(directory.db, url), []);
  });

  test("the settings rename the trees and close suggestions", async () => {
    await send("settings", { ...fieldsIn(await page("settings")), cache: "on", tree1Name: "Cuisine" });
    assert.ok(elements(await page("websites/new"), "label").some(({ text }) => text === "Cuisine"));
    assert.match(await page("suggestions/"), /Suggestions are off/);
    await text(visit(directory, "/suggest"), 404);
  });
});
