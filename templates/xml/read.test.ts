import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { parseXml as parseTree } from "./parse.ts";
import { parseXml, xmlElements } from "./read.ts";

function* cut(source, size) {
  const bytes = Buffer.from(source);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function streamed(source, path, options = {}, size = 7, found = []) {
  for await (const element of xmlElements(cut(source, size), path, options)) found.push(element);
  return found;
}
const texts = (nodes) => nodes.map((node) => node.text);
const padding = `<!--${" ".repeat(200)}-->`;

test("XPath takes namespaces and variables", () => {
  const feed = parseXml('<f xmlns="a" xmlns:d="dc">\n<e n="1"><d:by>O\'Neil "Al"</d:by></e><e n="2"/></f>');
  const namespaces = { a: "a" };
  const [first, second] = feed.select("//a:e", { namespaces });
  assert.deepEqual(feed.select("//e"), []);
  assert.equal(feed.string("//a:e[d:by = $by]/@n", { namespaces, variables: { by: 'O\'Neil "Al"' } }), "1");
  assert.equal(feed.evaluate("count(//d:by)", { namespaces: { d: "other" } }), 0);
  assert.equal(feed.string("$nodes/@n", { variables: { nodes: [second, first] } }), "1");
  assert.equal(feed.evaluate("$node/@n = 2", { variables: { node: second } }), true);
  assert.equal(first.children[0].parent, first);
  assert.deepEqual([first.kind, first.line, first.attribute("n"), feed.kind], ["element", 2, "1", "document"]);
  assert.equal(String(second), '<e xmlns="a" xmlns:d="dc" n="2"/>');
  assert.throws(() => feed.select("x:e"), /XPath "x:e": the prefix "x" is not declared/);
  assert.throws(() => feed.select("$v"), /\$v has no value/);
  assert.throws(() => feed.select("1"), /expected nodes/);
  assert.throws(() => feed.select(".", { variables: { v: new Date() } }), /not object/);
  assert.throws(() => Object.assign(first, { name: "x" }), TypeError);
});

test("declared encodings read the same whole and in pieces", async () => {
  const declared = (name, bytes) =>
    Buffer.from(`<?xml version='1.0' encoding='${name}'?>${padding}<a>${bytes}</a>`, "latin1");
  const wide = `<?xml version="1.0" encoding="UTF-16"?>${padding}<a>ø🐟</a>`;
  for (const [bytes, text] of [
    [declared("GB2312", "\xD3\xE3\x81\x30\x8B\x33"), "鱼ø"],
    [declared("Shift_JIS", "\x8B\x9B\x95\x5C\x87\x40"), "魚表①"],
    [declared("EUC-KR", "\xB0\xA1"), "가"],
    [declared("windows-1250", "\xB3"), "ł"],
    [declared("windows-1251", "\xFF"), "я"],
    [declared("windows-1252", "\x80\x93"), "€“"],
    [declared("windows-1253", "\xE1"), "α"],
    [declared("windows-1254", "\xF0"), "ğ"],
    [declared("windows-1255", "\xE0"), "א"],
    [declared("windows-1256", "\xC7"), "ا"],
    [declared("windows-1257", "\xE0"), "ą"],
    [declared("windows-1258", "\xF0"), "đ"],
    [Buffer.from(`\uFEFF${wide}`, "utf16le"), "ø🐟"],
    [Buffer.from(wide, "utf16le").swap16(), "ø🐟"],
  ]) {
    assert.deepEqual([parseXml(bytes).text, ...texts(await streamed(bytes, "a", {}, 1))], [text, text]);
  }
});

test("a stream yields what the path names, each as its own document", async () => {
  const source = `<!DOCTYPE r [<!ENTITY e "<i>4</i>">]><r xmlns:w="u"><c><i>1<i xml:id="x">2</i></i><w:t>3</w:t></c>&e;</r>`;
  assert.deepEqual(texts(await streamed(source, "i")), ["12", "4"]);
  assert.deepEqual(texts(await streamed(source, "/r/i | w:t")), ["3", "4"]);
  assert.deepEqual(texts(await streamed(source, "c/p:t", { namespaces: { p: "u" } })), ["3"]);
  const [item, tag] = await streamed(source, "c/*");
  assert.deepEqual([item.evaluate("count(//*)"), item.string("id('x')"), tag.string("/w:t")], [2, "2", "3"]);
  await assert.rejects(streamed(source, "i[1]"), /not a path of names/);
});

test("a stream gives the same elements or the same error as the whole parser, however it is cut", async () => {
  const good = ["<i>ø🐟\r\n</i>", "<i a='&amp;'/>", "\n", "<![CDATA[&]]>", "<!--&-->", "<o><i>&#10;</i></o>"];
  const bad = ["a & b", "<i></o>", "&nbsp;", "\x01", "<p:i/>", "<i a='?a&b=1'/>;", "<o>", "&#1;"];
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...good), weight: 8 },
    { arbitrary: fc.constantFrom(...bad), weight: 1 },
  );
  const property = fc.asyncProperty(fc.array(piece), fc.integer({ min: 1, max: 40 }), async (pieces, size) => {
    const source = `<r>${padding}${pieces.join("")}</r>`;
    let expected: unknown;
    try {
      parseTree(source, "XML");
      expected = parseXml(source).select("//i").map(String);
    } catch (error) {
      expected = error.message;
    }
    const actual = await streamed(source, "i", {}, size).then(
      (found) => found.map(String),
      (error) => error.message,
    );
    assert.deepEqual(actual, expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("elements before a fault arrive, and the faulty one does not", async () => {
  for (const [rest, message] of [
    ["<i>2</o></r>", /line 2, column 8: unexpected close tag/],
    ["<i>\xF8</i></r>", /line 2, column 4: these bytes are not valid utf-8/],
    ["<i>2", /unclosed tag/],
    [`<i>${"x".repeat(400)}</i></r>`, /<i> from line 2 is longer than 300 characters/],
    ["<o>".repeat(1000), /nest more than 1000/],
  ]) {
    const found = [];
    const source = Buffer.from(`<r>${padding}<i>1</i>\n${rest}`, "latin1");
    await assert.rejects(
      streamed(source, "i", { maxElementLength: rest.length > 999 ? 9999 : 300 }, 999, found),
      message,
    );
    assert.deepEqual(texts(found), ["1"]);
  }
});

test("control characters are dropped only on request", async () => {
  const source = "<a b='\x1B&#x1f;'>1\0\x08&#11;&#9;&#x20;<![CDATA[\x0C&#8;]]></a>";
  const options = { dropControlCharacters: true };
  assert.throws(() => parseXml(source), { name: "XmlError", line: 1, column: 7 });
  for (const node of [parseXml(source, options), ...(await streamed(source, "a", options))]) {
    assert.equal(String(node), '<a b="">1\t &amp;#8;</a>');
  }
});
