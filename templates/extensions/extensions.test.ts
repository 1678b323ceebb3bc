import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { urlsUnder } from "../../framework/http/urls.ts";
import { needs } from "../../tests/support/needs.ts";
import { scratch } from "../../tests/support/scratch.ts";
import { createViews } from "../views/views.ts";
import { words } from "../xml/node.ts";
import { xml } from "../xml/template.ts";
import { TemplateFolders } from "../xslt/folders.ts";
import { Stylesheet } from "../xslt/stylesheet.ts";
import { builtIns } from "./built-ins.ts";
import { builtInsUsedBy } from "./loading.ts";

const top = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:skiff="urn:skiff" \
xmlns:f="http://xmlns.4suite.org/ext" xmlns:str="http://exslt.org/strings" xmlns:my="urn:my" \
xmlns:date="http://exslt.org/dates-and-times" exclude-result-prefixes="skiff f str my date">`;
const document = xml`<r><n>1</n><n>2</n></r>`;
const site = { params: { root: "/blog", origin: "https://example.org" } };

function theme(content) {
  const folder = scratch();
  writeFileSync(
    join(folder, "page.xsl"),
    `${top}<xsl:output omit-xml-declaration="yes"/>\n<xsl:template match="r">${content}</xsl:template></xsl:stylesheet>`,
  );
  return folder;
}

const render = async (content, options, extensions) =>
  (await createViews({ folders: [theme(content)], extensions }).render("page", document, options)).body;
const copy = (select) => `<xsl:copy-of select="${select}"/>`;

async function expectAll(cases, options, extensions) {
  for (const [select, expected] of cases)
    assert.equal(await render(copy(select), options, extensions), expected, select);
}

test("the table lists exactly what each module has", async () => {
  for (const entry of builtIns) {
    const { functions = {}, elements = {}, declarations = {} } = await entry.load();
    assert.deepEqual(Object.keys(functions).sort(), words(entry.functions).sort());
    assert.deepEqual(Object.keys({ ...elements, ...declarations }).sort(), words(entry.elements).sort());
  }
});

test("only the modules that a stylesheet calls are loaded", () => {
  const used = (content) =>
    builtInsUsedBy(new Stylesheet(new TemplateFolders([theme(content)]).open("page.xsl"))).map((one) => one.functions);
  assert.deepEqual(used(copy("function-available('skiff:markdown') or my:markdown(.)")), []);
  assert.deepEqual(used('<a href="{1-skiff:url (.)}"/>'), ["url absolute-url query"]);
  assert.deepEqual(used('<a xmlns:s="urn:skiff" b="{s:markdown(.)}"/>'), ["markdown"]);
});

test("an application's functions take and return every XPath type", async () => {
  const functions = {
    same: (_, value) => value,
    reversed: (_, nodes) => nodes.toReversed(),
    here: ({ node, params, language }) => `${node.name} ${params.root} ${language}\0`,
    list: (_, nodes) => nodes.map((node) => xml`<li>${`<${node.text}`}</li>`),
  };
  await expectAll(
    [
      ["concat(my:same('a'), my:same(1) + 1, not(my:same(false())))", "a2true"],
      ["count(my:same(n) | n) + count(my:same(none))", "2"],
      ["my:reversed(n)", "<n>1</n><n>2</n>"],
      ["my:here()", "r /blog de\uFFFD"],
      ["my:list(n)/li[2]", "<li>&lt;2</li>"],
      ["function-available('my:same') and function-available(concat('f:', 'wrap'))", "true"],
      ["function-available('my:toString') or function-available('same') or element-available('f:wrap')", "false"],
    ],
    { ...site, language: "de" },
    { "urn:my": functions },
  );
});

test("state belongs to one render, even when renders overlap", async () => {
  const next = ({ state }) => state.set("n", (state.get("n") ?? 0) + 1).get("n");
  const folders = [theme(copy("my:next()") + copy("my:next()") + copy("string(skiff:query())"))];
  const views = createViews({ folders, extensions: { "urn:my": { next } } });
  const pages = await Promise.all(["a", "b"].map((q) => views.render("page", document, { query: [["q", q]] })));
  assert.deepEqual(
    pages.map(({ body }) => body),
    ["12a", "12b"],
  );
});

test("an unknown extension can be guarded or fall back", async () => {
  assert.equal(await render(`<xsl:if test="function-available('my:x')">${copy("my:x()")}</xsl:if>ok`), "ok");
  const element = (content) => `<my:x xsl:extension-element-prefixes="my">${content}</my:x>`;
  assert.equal(await render(element("<xsl:fallback>ok</xsl:fallback>")), "ok");
  await assert.rejects(render(element("")), /page\.xsl, line 2: <my:x> is not an extension element/);
});

test("a wrong call is refused with the stylesheet's name and line", async () => {
  const functions = {
    fails: () => JSON.parse("{"),
    nothing: () => undefined,
    later: () => Promise.reject(new Error("late")),
    two: (_, a, b) => a + b,
  };
  for (const [select, reason] of [
    ["f:nothing()", "no function nothing\\(\\) in the namespace http://xmlns.4suite.org/ext"],
    ["f:if(1)", "takes 2 to 3 arguments, not 1"],
    ["f:join('a')", "expected nodes"],
    ["f:range(0, 100001)", "limit of 100,000"],
    ["f:range(0, 1 div 0)", "must be a number"],
    ["f:wrap('a', 0)", "at least 1"],
    ["str:padding(10000001)", "limit of 10,000,000"],
    ["f:indent('a', 9000000)", "limit of 10,000,000"],
    ["f:replace(' ', str:padding(9000), str:padding(9000))", "limit of 10,000,000"],
    ["str:replace(str:padding(9000), ' ', str:padding(9000))", "limit of 10,000,000"],
    ["f:match('(', 'a')", "Invalid regular expression"],
    ["f:match('(a+)+b', str:padding(60, 'a'))", "limit of 1 second"],
    ["f:parse-xml('&lt;a>&lt;/b>')", "the text, line 1, column"],
    ["f:strftime('%Y', '2023-02-29')", "is not a date"],
    ["f:strftime('%Q', '2023')", "is not a date code"],
    ["skiff:url('/', 'page')", "needs a value"],
    ["skiff:absolute-url('/')", '"origin" is not set'],
    ["my:fails()", "fails\\(\\): .*JSON"],
    ["my:nothing()", "not undefined"],
    ["my:later()", "promise"],
    ["my:two(1)", "at least 2 arguments, not 1"],
  ]) {
    await assert.rejects(
      render(copy(select), {}, { "urn:my": functions }),
      new RegExp(`page\\.xsl, line 2: .*${reason}`),
    );
  }
});

test("4Suite's functions", () =>
  expectAll([
    ["f:if(n, n[2], 'no')", "<n>2</n>"],
    ["concat(f:if('', 1, 2), count(f:if(0, 1)))", "20"],
    ["concat(f:ends-with('abc', 'bc'), f:ends-with('abc', 'b'))", "truefalse"],
    ["concat(f:join(n), '|', f:join(n, ', '), '|', f:join(none))", "1 2|1, 2|"],
    ["concat(f:match('b', 'ab'), f:match('a', 'ab'), f:match('\\d+$'), f:match('1', ''))", "falsetruetruefalse"],
    ["f:match('(?i)\\A(?P&lt;x>a{,2})\\-[$](?P=x)\\Z', 'Aa-$aA')", "true"],
    [
      "concat(f:replace('.', '$&amp;', 'a.b.'), f:replace('1', 'x'), f:replace('', '-', 'a😀'))",
      "a$&amp;b$&amp;x2-a-😀-",
    ],
    ["concat(f:join(f:range(-1, 3)), '|', count(f:range(3, 1)), f:range(5, 9)[last()])", "-1 0 1 2|08"],
    ["f:wrap('aa bb cc unbreakable d&#10;&#10; e ff g', 5)", "aa bb\ncc\nunbreakable\nd\n\n e ff\ng"],
    ["concat(f:indent('a&#10;b', 2, '.'), f:indent('c', 1), f:indent('d', -1))", "..a\n..b  cd"],
    ["f:parse-xml('&lt;a>&lt;b>é&lt;/b>&lt;/a>')/a/b", "<b>é</b>"],
    ["f:escape-xml('&lt;&amp;>&quot;')", '&amp;lt;&amp;amp;&amp;gt;"'],
    ["f:resolve-url('http://a/b/c/d?q', '../g#s')", "http://a/b/g#s"],
    ["concat(f:resolve-url('', 'g'), f:resolve-url('', 'http://a/g'))", "http://a/g"],
    ["f:match('[0-9a-f]{8}(-[0-9a-f]{4}){4}[0-9a-f]{8}$', f:generate-uuid())", "true"],
    ["f:generate-uuid() = f:generate-uuid()", "false"],
    ["f:strftime('%-d %B %H:%M %z', '2024-03-09 23:30-0530')", "9 March 23:30 -0530"],
    ["f:strftime('%Y', none)", ""],
    ["f:strftime('%FT%TZ') = date:date-time()", "true"],
  ]));

test("strftime agrees with Python's", needs("python"), async () => {
  const format = [..."aAbBcCdDeFgGhHIjklmMpPrRSTuUVwWxXyYzZ%", "-d", "-j"].map((code) => `%${code}`).join("|");
  const times = fc.sample(fc.integer({ min: 0, max: 50_000 }), { seed: 1, numRuns: 100 }).map((n) => n * 80_021);
  const script = `from datetime import *\nfor t in [${times}]: print(datetime.fromtimestamp(t, timezone.utc).strftime("${format}"), end=";")`;
  assert.equal(
    await render(
      times.map((t) => `${copy(`f:strftime('${format}', '${new Date(t * 1000).toISOString()}')`)};`).join(""),
    ),
    execFileSync("python3", ["-c", script], { encoding: "utf8" }),
  );
});

test("addresses stay under the mount point, as the framework builds them", async () => {
  const { absoluteUrl } = urlsUnder({ origin: site.params.origin, mountPath: site.params.root });
  await expectAll(
    [
      ["skiff:url('/')", "/blog/"],
      ["skiff:url('tags/café au%20lait/100%')", "/blog/tags/caf%C3%A9%20au%20lait/100%25"],
      ["skiff:url('/a?b=1#c', 'n', n, 'x', none)", "/blog/a?b=1&amp;n=1&amp;n=2#c"],
      ["skiff:absolute-url('/a', 'q', 'é &amp;=')", absoluteUrl("/a", { q: "é &=" })],
    ],
    site,
  );
  await expectAll([["skiff:url('/\\/example.com')", "/example.com"]]);
});

test("query arguments keep their order and stay text", () =>
  expectAll(
    [
      ["skiff:query('a')", '<arg name="a">1</arg><arg name="a">&lt;b&gt;\uFFFD</arg>'],
      ["string(skiff:query()[2]/@name)", "not a name"],
      ["count(skiff:query() | skiff:query('a') | skiff:query('absent'))", "3"],
    ],
    { query: new URLSearchParams("a=1&not+a+name&a=<b>%00") },
  ));

test("Markdown becomes clean nodes", () =>
  expectAll(
    [
      ["skiff:markdown('*a* [b](/c)')/p", '<p><em>a</em> <a href="/blog/c">b</a></p>'],
      ["count(skiff:markdown('&lt;script>x&lt;/script>')//script | skiff:markdown('')/node())", "0"],
    ],
    site,
  ));
