import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { stringValue } from "./markup.ts";
import { parseXml } from "./parse.ts";
import { allowedText, markup, xml, xmlDocument } from "./template.ts";

test("any text comes back unchanged from an attribute and from content", () => {
  const unit = fc.oneof(fc.constantFrom(..."<>&\"'\r\n\t]\uFDD0\0", "]]>", "&amp;"), fc.string({ unit: "binary" }));
  const property = fc.property(fc.string({ unit }), (text) => {
    const [top] = parseXml(xmlDocument(xml`<a b="${text}">${text}</a>`), "a.xml").childNodes;
    assert.deepEqual([top.attribute("b"), stringValue(top)], [allowedText(text), allowedText(text)]);
  });
  fc.assert(property, { seed: 1 });
});

test("a value cannot leave its position, whichever that is", () => {
  const unit = fc.constantFrom(..."<>&\"'\r\n\t]-?a \0\uD800🐟", "]]>", "-->", "?>");
  const property = fc.property(fc.string({ unit }), (text) => {
    const inner = xml`<b xmlns:p="u${text}" p:c='${[text, 1]}'>]]${text}<![CDATA[${text}]]></b>`;
    const source = xmlDocument(xml`<a>${[inner]}<!--${text}--><?p href="${text}" alt='${text}'?></a>`);
    const [b, comment, instruction, ...rest] = parseXml(source, "a.xml").childNodes[0].childNodes;
    const kept = allowedText(text);
    assert.deepEqual([b.attribute("c", `u${kept}`), stringValue(b), rest], [`${kept}1`, `]]${kept}${kept}`, []]);
    assert.equal(comment.nodeValue.replace(/\s/g, ""), kept.replace(/\s/g, ""));
    const [pseudo] = parseXml(`<p ${instruction.nodeValue}/>`, "p.xml").childNodes;
    assert.deepEqual([pseudo.attribute("href"), pseudo.attribute("alt")], [kept, kept]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("characters that XML forbids are replaced", () => {
  assert.equal(String(xml`<a>${"\0\uD800🐟"}</a>`), "<a>\uFFFD\uFFFD🐟</a>");
});

test("values nest, lists flatten, and absent values leave nothing", () => {
  const items = [0, 1].map((n) => xml`<i>${n}</i>`);
  assert.equal(
    String(xml`<a x="${undefined}" y="${null}" z="${false}" w="n${null}${2}">${[items, null, false, "<"]}</a>`),
    '<a z="false" w="n2"><i>0</i><i>1</i>&lt;</a>',
  );
});

test("a fragment takes its namespaces from where it is put", () => {
  const entry = xml`<entry><dc:creator/></entry>`;
  assert.equal(
    String(xml`<feed xmlns="a" xmlns:dc="d">${entry}</feed>`),
    '<feed xmlns="a" xmlns:dc="d"><entry><dc:creator/></entry></feed>',
  );
  assert.throws(() => String(entry), /prefix "dc" is not declared/);
});

test("mistakes in a template are refused", () => {
  assert.throws(() => xml`<a><b></a>`, /line 1/);
  assert.throws(() => xml`<${"a"}/>`, /disallowed character/);
  assert.throws(() => xml`<a b=${"c"}/>`, /unquoted/);
  assert.throws(() => xml`<?${"a"} b?>`, /disallowed character/);
  assert.throws(() => xml`<a>C:\users</a>`, /backslash/);
  assert.throws(() => xml`<a>&#xFDD0;</a>`, /reserves/);
  assert.throws(() => xmlDocument("<a/>"), /Expected xml/);
  assert.throws(() => xml`<a>${Promise.resolve()}</a>`, /not Promise/);
  assert.throws(() => String(xml`<a b="${xml`<c/>`}"/>`), /takes text/);
  assert.throws(() => xmlDocument(xml`<a/><b/>`), /exactly one/);
});

test("a document starts with its declaration, and stored markup is written as it is", () => {
  assert.equal(
    xmlDocument(xml`\n <a>${markup("<br />")}</a> `),
    '<?xml version="1.0" encoding="UTF-8"?>\n<a><br /></a>\n',
  );
});
