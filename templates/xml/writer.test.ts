import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { parseXml } from "./read.ts";
import { allowedText, xml } from "./template.ts";
import { XmlWriter, xmlStream } from "./writer.ts";

const written = (write, options) => new Response(xmlStream(write, options)).text();

test("a document with everything in it", async () => {
  const write = (writer) => {
    writer.comment("a--b").start("o:list").namespace("o", "u").attribute("n", 2).attribute("none", null);
    writer
      .element("title", "a & b", { lang: "nb" })
      .start("group")
      .element("empty")
      .fragment(xml`<o:x><y/></o:x>`)
      .end();
    writer.start("p").text("1").element("b", 2).fragment("<i>3</i>").cdata("]]>").end("p").end();
  };
  assert.equal(
    await written(write, { indent: true, doctype: { publicId: "-//L//EN", systemId: "l.dtd" } }),
    `<?xml version="1.0" encoding="UTF-8"?>
<!--a- -b-->
<!DOCTYPE o:list PUBLIC "-//L//EN" "l.dtd">
<o:list xmlns:o="u" n="2">
  <title lang="nb">a &amp; b</title>
  <group>
    <empty/>
    <o:x><y/></o:x>
  </group>
  <p>1<b>2</b><i>3</i><![CDATA[]]]]><![CDATA[>]]></p>
</o:list>
`,
  );
});

test("any text comes back unchanged", async () => {
  const unit = fc.oneof(fc.constantFrom(..."<>&\"'\r\n\t]\0\uD800", "]]>"), fc.string({ unit: "binary" }));
  const property = fc.asyncProperty(fc.string({ unit }), fc.boolean(), async (text, indent) => {
    const write = (writer) =>
      writer.start("a", { b: text }).element("c", text).start("d").cdata(text).text(text).end().end();
    const document = parseXml(await written(write, { indent }));
    const kept = allowedText(text);
    assert.deepEqual(
      ["a/@b", "a/c", "a/d"].map((path) => document.string(path)),
      [kept, kept, kept + kept],
    );
  });
  await fc.assert(property, { seed: 1 });
});

test("misuse is refused with its cause", async () => {
  for (const [write, message, options] of [
    [(w) => w.start("a").text("x").attribute("b", 1), /must come before the content of <a>/],
    [(w) => w.start("a b"), /"a b" is not a valid XML name/],
    [(w) => w.start("a", { "1": 1 }), /"1" is not a valid XML name/],
    [(w) => w.start("a", { b: 1 }).attribute("b", 2), /already has/],
    [(w) => w.element("p:a"), /In <p:a>, the prefix "p" is not declared/],
    [(w) => w.start("a").end("b"), /<a> is open/],
    [(w) => w.end(), /needs an open element/],
    [(w) => w.text("x"), /needs an open element/],
    [(w) => w.element("a").element("b"), /second top element/],
    [(w) => w.start("a"), /<a> is still open/],
    [() => {}, /needs a top element/],
    [(w) => w.start("a").fragment("<b>"), /fragment, line 1.*unclosed tag/],
    [(w) => w.element("a", new Date()), /takes text/],
    [() => {}, /needs a systemId/, { doctype: { publicId: "p" } }],
  ]) {
    await assert.rejects(async () => written(write, options), message);
  }
});

test("a slow sink gets small chunks, one at a time and in order", async () => {
  const chunks = [];
  let busy = false;
  const writer = new XmlWriter(async (text) => {
    assert.equal(busy, false);
    busy = true;
    await setImmediate();
    chunks.push(text);
    busy = false;
  });
  writer.start("a");
  for (let n = 0; n < 9000; n++) writer.element("n", n);
  await writer.end().close();
  assert.ok(chunks.every((chunk) => chunk.length < 17_000));
  assert.equal(parseXml(chunks.join("")).evaluate("count(a/n[. = position() - 1])"), 9000);
});

test("a stream waits for its reader, and stops when the reader leaves", async () => {
  let count = 0;
  let stopped = false;
  const reader = xmlStream(async (writer) => {
    try {
      for (writer.start("a"); count < 1000; count++) await writer.element("n", count).flush();
    } finally {
      stopped = true;
    }
  }).getReader();
  await reader.read();
  await setImmediate();
  await reader.cancel();
  await setImmediate();
  assert.ok(stopped && count < 5);
});
