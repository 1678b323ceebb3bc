import assert from "node:assert/strict";
import { test } from "node:test";
import { stringValue } from "./markup.ts";
import { parseXml } from "./parse.ts";
import { serialize } from "./serialize.ts";

const reread = (source) => serialize(parseXml(source, "a.xml"), { method: "xml", omitDeclaration: true });

test("ill-formed documents are refused with line, column and cause", () => {
  for (const [source, message] of [
    ["<a>\n<b></a>", /^a\.xml, line 2, column 7: unexpected close tag/],
    ["<a>\n rod & reel\n\n</a>", /^a\.xml, line 2, column 6: a bare "&"/],
    ["<a>\n<b c='?x=1&y=2'/>\n;</a>", /^a\.xml, line 2, column 11: a bare "&"/],
    ["<a>&nbsp;</a>", /column 9: the entity &nbsp; is not defined/],
    ["<a b='1' b='2'/>", /duplicate attribute/],
    ["<a xmlns:p='u' xmlns:q='u' p:b='1' q:b='2'/>", /duplicate attribute/],
    ["<p:a/>", /prefix "p" is not declared/],
    ["<a xmlns:p=''/>", /not allowed/],
    ["<a/><b/>", /only one root/],
    ["<a>\u0001</a>", /disallowed character/],
    ["", /root element/],
    ["<!DOCTYPE a [<!ENTITY>]><a/>", /malformed declaration/],
    ["<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</a>", /unclosed tag/],
    ["<!DOCTYPE a [<!ENTITY e '<b/>'>]><a c='&e;'/>", /may not contain/],
    ["<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>", /refers to itself/],
    ["<!DOCTYPE a [<!ENTITY e SYSTEM 'b.xml'>]><a>&e;</a>", /external/],
    ["<a>".repeat(1001), /nest more than 1000/],
  ]) {
    assert.throws(() => parseXml(source, "a.xml"), { message }, source);
  }
});

test("internal entities expand in text and attributes, with their markup", () => {
  const dtd = `<!DOCTYPE a [<!-- it's --><!ENTITY r "Glom&#109;a"><!ENTITY e "<p:b c='&r;'>&r; &amp;</p:b>">]>`;
  assert.equal(reread(`${dtd}<a xmlns:p="u">1&e;2</a>`), '<a xmlns:p="u">1<p:b c="Glomma">Glomma &amp;</p:b>2</a>');
});

test("entity expansion is limited", () => {
  const levels = Array.from({ length: 10 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join("");
  for (const body of ["<a>&e10;</a>", "<a b='&e10;'/>"]) {
    assert.throws(() => reread(`<!DOCTYPE a [<!ENTITY e0 "">${levels}]>${body}`), /more than 1000000 characters/);
  }
});

test("the DTD gives attributes their defaults and ID types", () => {
  const source = `<!DOCTYPE a [<!ATTLIST b n ID #IMPLIED kind (x|y) "x">]><a><b n=" one "/><b kind="y"/></a>`;
  assert.equal(reread(source), '<a><b n="one" kind="x"/><b kind="y"/></a>');
  assert.deepEqual([...parseXml(source, "a.xml").ids.keys()], ["one"]);
});

test("the encoding comes from the byte order mark or the declaration", () => {
  const declared = (name, bytes) => Buffer.from(`<?xml version="1.0" encoding="${name}"?><a>${bytes}</a>`, "latin1");
  for (const [bytes, text] of [
    [Buffer.from("\uFEFF<a>ø\r\n</a>"), "ø\n"],
    [Buffer.from("\uFEFF<a>ø🐟</a>", "utf16le"), "ø🐟"],
    [Buffer.from("\uFEFF<a>ø</a>", "utf16le").swap16(), "ø"],
    [declared("ISO-8859-1", "\xF8"), "ø"],
    [declared("windows-1252", "\x80\x93"), "€“"],
    [declared("windows-1251", "\xFF"), "я"],
    [declared("GB2312", "\xD3\xE3"), "鱼"],
  ]) {
    assert.equal(stringValue(parseXml(bytes, "a.xml")), text);
  }
  assert.throws(
    () => reread(Buffer.from("<a>\n\xF8</a>", "latin1")),
    /line 2, column 1: these bytes are not valid utf-8/,
  );
  assert.throws(() => reread(declared("runes", "")), /"runes" is not supported/);
});

test("an element knows the line on which it starts", () => {
  const [top] = parseXml("<a\n>\n<b\nc='1'/><d/></a>", "a.xml").childNodes;
  assert.deepEqual([top.line, top.childNodes[1].line, top.childNodes[2].line], [1, 3, 4]);
});
