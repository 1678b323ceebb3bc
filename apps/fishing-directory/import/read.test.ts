import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { findDateOrder, readDate } from "./dates.ts";
import { guardFormulas, unguardFormulas } from "./formulas.ts";
import { joinPath, splitPath } from "./paths.ts";
import { readContents } from "./read.ts";

async function read(source: string | Buffer) {
  const said: string[] = [];
  const run = {
    dryRun: true,
    count() {},
    progress() {},
    skip: (item: string, reason: string) => void said.push(`${item}: ${reason}`),
    warn: (message: string) => void said.push(message),
  };
  const { links, categories } = await readContents(Buffer.from(source), "file", ["Gewässer", "Methode"], run);
  return { links, categories, said, pairs: links.map(({ title, url }) => [title?.trim(), url]) };
}

test("a table reads alike however a spreadsheet saved it", async () => {
  const table = (d: string) => `Title${d}URL\r\n"Café; ""a"", b"${d}https://example.org/\r\n`;
  for (const source of [
    ...[",", ";", "\t", "|", ", "].map(table),
    `\ufeffsep=;\r\n${table(";")}`,
    `Website;\r\n;\r\n${table(";")};\r\n\r\n`,
    table(",").replace("Title,URL", " NAME ,Web address"),
    table(",").replace("URL", "Wo im Netz"),
    table(",").replace("Title,URL\r\n", ""),
    Buffer.from(`\ufeff${table("\t")}`, "utf16le"),
    Buffer.from(table(";"), "latin1"),
  ]) {
    assert.deepEqual((await read(source)).pairs, [['Café; "a", b', "https://example.org/"]], String(source));
  }
});

test("columns are known by the owner's names for the trees, and empty cells keep their place", async () => {
  const { links, said } = await read("Methode\tTitle\tGewässer\tURL\tStars\nFly\t\tSee > Ufer\texample.org\t5");
  assert.deepEqual([links[0]?.path1, links[0]?.path2, links[0]?.url], [["See", "Ufer"], ["Fly"], "example.org"]);
  assert.match(said.join(), /left out: Stars/);
});

test("a bad row is named by its line, and costs no other row", async () => {
  const rows = ["title,url", '"Two\nlines",a.test', '"Open,b.test', '12" rod,c.test', "x,y,d.test", '"E",e.test', '"F'];
  const { links, said } = await read(rows.join("\n"));
  assert.deepEqual(
    links.map(({ line, title }) => `${line} ${title}`),
    ["2 Two\nlines", '5 12" rod', "7 E"],
  );
  assert.deepEqual(
    said.map((text) => text.split(":")[0]),
    ["line 4", "line 6", "line 8"],
  );
});

test("careless OPML is read with a warning", async () => {
  const { links, said } = await read(`<opml><body><OUTLINE TEXT="Rod & reel">
    <outline text="A" description="Say "hi" <a href="x">here</a>&nbsp;" XMLURL="https://a.test/?a=1&copy=2"/>
    <outline text="B" xmlUrl="https://b.test/"><outline text="C" xmlUrl="https://c.test/">
    </OUTLINE><outline title='D' xmlurl='https://d.test/'/>`);
  assert.deepEqual(
    links.map(({ title, path1 }) => [title, ...path1].join()),
    ["A,Rod & reel", "B,Rod & reel", "C,Rod & reel", "D"],
  );
  assert.equal(links[0]?.description, 'Say "hi" <a href="x">here</a>');
  assert.equal(links[0]?.feed, "https://a.test/?a=1&copy=2");
  assert.match(said.join(), /not well-formed.*line 1/);
});

test("a declared encoding is used, and is no fault", async () => {
  const text =
    '<?xml version="1.0" encoding="windows-1251"?><opml><outline text="\xd9\xf3\xea\xe0" url="a.test"/></opml>';
  const { pairs, said } = await read(Buffer.from(text, "latin1"));
  assert.deepEqual([pairs, said], [[["Щука", "a.test"]], []]);
});

test("a browser's own folders are no categories, and a folder's description is no link's", async () => {
  const { links, categories } = await read(`<!DOCTYPE NETSCAPE-Bookmark-file-1><DL><p>
    <DT><H3 PERSONAL_TOOLBAR_FOLDER="true">Leiste</H3><DL><p><DT><A HREF="a.test">A <b>b</b></A>
    <DT><H3>Links</H3><DD>About it<DL><p><DT><A HREF="b.test">B</A><DD>One<br>two</DL><p></DL><p>
    <DT><H3>Other bookmarks</H3><DL><DT><A HREF="c.test">C</A></DL></DL>`);
  assert.deepEqual(categories, [{ tree: 1, path: ["Links"] }]);
  assert.deepEqual(
    links.map(({ title, description, path1 }) => [title, description, ...path1]),
    [
      ["A b", undefined],
      ["B", "One\ntwo", "Links"],
      ["C", undefined],
    ],
  );
});

test("other files are refused with the cause", async () => {
  await assert.rejects(read("PK\x03\x04"), /workbook/);
  for (const text of ["Dear diary", '<?xml version="1.0"?><rss/>', '{"url": 1}']) {
    await assert.rejects(read(text), /format of file is not known/);
  }
  await assert.rejects(read(`<opml>${"<outline text='a'>".repeat(101)}`), /nested more than 100/);
  await assert.rejects(read(`<DT><A>${"<A>".repeat(200_000)}`), /more than 200000 entries/);
});

test("dates are read only where they can mean one day", () => {
  const days = ["2024-03-15", "15.3.2024", "3/15/24", "15/03/2024", "45366", "20240315", "15 Mar 2024"];
  for (const text of [...days, "1710460800", "1710460800000000", "2024-03-15T01:00+01:00", "3/15/2024 12:00 AM"]) {
    assert.equal(readDate(text), Date.UTC(2024, 2, 15), text);
  }
  for (const text of ["01/02/2024", "2024-02-30", "soon", "2024"]) assert.equal(readDate(text), undefined, text);
});

test("a file's clear dates settle its unclear ones", () => {
  const among = (...others: string[]) => readDate("02/11/2023", findDateOrder(others));
  assert.deepEqual(
    [among("25/01/2022"), among("1/25/2022"), among("25/01/2022", "1/25/2022")],
    [Date.UTC(2023, 10, 2), Date.UTC(2023, 1, 11), undefined],
  );
});

const awkward = fc.string({ unit: fc.constantFrom(..."=+-@'\" ;\t\n/\\>a") });

test("the formula guard covers every start of a cell, and can be undone", () => {
  const holds = (text: string) => {
    assert.doesNotMatch(guardFormulas(text), /(^|[;\t\n])[ "]*[=+\-@]/);
    assert.equal(unguardFormulas(guardFormulas(text)), text);
  };
  fc.assert(fc.property(awkward, holds), { seed: 6, numRuns: 2000 });
});

test("a path survives any separator in its names", () => {
  const names = fc.array(awkward.map((name) => name.trim()).filter(Boolean));
  fc.assert(
    fc.property(names, (path) => assert.deepEqual(splitPath(joinPath(path)), path)),
    { seed: 6, numRuns: 500 },
  );
});
