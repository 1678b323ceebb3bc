import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { needs } from "./support/needs.ts";
import { folderOf, printed, render, renderIn, rootRule, stylesheet } from "./support/xslt.ts";

const book = `<!DOCTYPE d [<!ATTLIST s id ID #IMPLIED>]><d><t>T</t><c n="1"><t>a</t><s id="x"><t>B</t><n>1</n><n>x</n>
  <s id="y"><n>-3</n></s></s><n>2.5</n></c> <!--k--><c><s id="z"> <t n="2">b</t></s><n>A</n></c><r>sub/b.xml</r></d>`;
const each = (select, content) => `<xsl:for-each select="${select}">${content}|</xsl:for-each>`;

async function agrees(content, declarations = "") {
  const folder = folderOf({
    "a.xsl": rootRule(content, declarations),
    "a.xml": book,
    "c.xml": "<c>top</c>",
    "sub/b.xml": "<b> <n>1</n> <r>c.xml</r></b>",
    "sub/c.xml": "<c>sub</c>",
  });
  const expected = execFileSync("xsltproc", ["--nonet", "a.xsl", "a.xml"], { cwd: folder, stdio: "pipe" });
  assert.equal((await renderIn(folder)).trim(), expected.toString().trim(), declarations + content);
}

test("xsl:number counts as libxslt does, in any order", needs("xsltproc"), async () => {
  const backwards = '<xsl:sort select="position()" data-type="number" order="descending"/>';
  for (const level of ["single", "multiple", "any"]) {
    for (const count of ["", 'count="c|s"', 'count="*"', 'count="n[2]|@*"', 'count="*[name() = $name]"']) {
      const numbers = ["", 'from="c"', 'from="s"'].map((from) => `<xsl:number level="${level}" ${count} ${from}/>`);
      const content = `<xsl:variable name="name" select="name()"/>${numbers.join(",")}`;
      await agrees(each("//node()|//@n", content) + each("//*", backwards + content));
    }
  }
});

test("xsl:number formats as libxslt does", needs("xsltproc"), async () => {
  const values = ["0", "0.5", "27", "3999", "1234567", "'x'"];
  for (const format of ["", "(1)", "001.a", "A-i:I", "-", "x", "Ii", "١", "๐๑"]) {
    const style = `format="${format}" grouping-size="3" grouping-separator=","`;
    const given = values.map((value) => `<xsl:number value="${value}" ${style}/>`);
    await agrees(each("//n", `<xsl:number level="multiple" count="c|s|n" ${style}/>`) + given.join("|"));
  }
});

test("xsl:number knows other alphabets, and refuses a numbering that it lacks", async () => {
  const number = (value, format, more = "") => render(`<xsl:number value="${value}" format="${format}" ${more}/>`);
  assert.deepEqual([await number(18, "α"), await number(25, "Α"), await number(3, "イ")], ["σ", "ΑΑ", "ハ"]);
  await assert.rejects(number(2, "一"), /a\.xsl, line 2: the numbering "一" is not supported/);
  await assert.rejects(number(2, "α", 'letter-value="traditional"'), /traditional numbering/);
});

test("patterns match as in libxslt", needs("xsltproc"), async () => {
  const patterns = `id('x')//n key('k','a')/text() //s//n /d/c[2]/* n[1] n[last()] *[t][2] /* c//@n text()[2]
    *[position()=2][@id] c/node()[2] s[s]//*`;
  for (const pattern of patterns.split(/\s+/)) {
    await agrees(
      '<xsl:apply-templates select="//node()|//@*"/>',
      `<xsl:key name="k" match="n|t" use="."/><xsl:template match="node()|@*" priority="-9">.</xsl:template>
      <xsl:template match="${pattern}">X</xsl:template>`,
    );
  }
});

test("paths that stop early select what libxslt selects", needs("xsltproc"), async () => {
  const paths = `following::*[@id][1] preceding::*[t][2] preceding-sibling::*[.!='a'][1][self::n] .//n[1] .//n[.>0]
    .//*[not(following-sibling::*)] //*[preceding::n[2]] (//n)[2] (//n)[1.5] (//n)[0] //*[n=//n] *[descendant::s][last()]`;
  for (const path of paths.split(/\s+/)) await agrees(each("//*", printed(`concat(count(${path}), ${path})`)));
});

test("document() and keys work across files as in libxslt", needs("xsltproc"), async (t) => {
  const warnings = t.mock.method(console, "error", () => {});
  const expressions = [
    "document(document(//r)//r)",
    "document('c.xml', document(//r))",
    "document(document(//r)//r, /)",
    "count(document('a.xml') | /)",
    "count(document(//r)//text())",
    "count(document('absent.xml'))",
  ];
  await agrees(
    expressions.map(printed).join("|") + each("document(//r)", printed("count(key('k', 1))")),
    '<xsl:strip-space elements="*"/><xsl:key name="k" match="n" use="."/>',
  );
  assert.match(warnings.mock.calls[0].arguments[0], /a\.xsl, line 2: "absent\.xml" was not found/);
});

test("rules that libxslt and the suite leave untried", async () => {
  const sortedIn = (language) => each("//b", `<xsl:sort lang="${language}"/>${printed(".")}`);
  const letters = "<a><b>ø</b><b>Z</b><b>p</b></a>";
  assert.equal(await render(sortedIn("nb_NO") + sortedIn("no such"), "", letters), "p|Z|ø|ø|p|Z|");
  assert.equal(await render('<xsl:element name="xmlns:b" namespace="u"/>'), '<b xmlns="u"/>');
  const formats = '<xsl:decimal-format minus-sign="_"/><xsl:decimal-format NaN="n"/>';
  assert.equal(await render(printed("format-number(-1, '0')") + printed("format-number('', '0')"), formats), "_1n");
  const rule = '<xsl:variable name="v" select="1"/><xsl:template match="a[$v = 1]">top</xsl:template>';
  assert.equal(await render('<xsl:variable name="v" select="2"/><xsl:apply-templates/>', rule), "top");
  await assert.rejects(render(each("a", "<xsl:apply-imports/>")), /line 2: .*not in <xsl:for-each>/);
  await assert.rejects(
    render("<xsl:comment>é</xsl:comment>", '<xsl:output encoding="US-ASCII"/>'),
    /a\.xsl, line 1: "é"/,
  );
});

test("a fault is refused with its line even where it never runs", async () => {
  for (const [content, reason] of [
    [printed("1 +"), "expected a name or a value"],
    [printed("p:a"), 'prefix "p" is not declared'],
    [printed("concat(1)"), "cannot take 1 argument"],
    ['<b c="{1"/>', "unmatched"],
    ['<xsl:element name="{(}"/>', "expected"],
    ["<xsl:value-of/>", 'needs a "select"'],
    ['<xsl:number count="ancestor::a"/>', "cannot use the ancestor axis"],
    ['<xsl:for-each select="a"><xsl:sort select="["/></xsl:for-each>', "expected"],
    ['<xsl:for-each-group select="a"/>', "does not allow <xsl:for-each-group>"],
    ['<xsl:when test="1"/>', "does not allow <xsl:when> in <xsl:if>"],
    ["<xsl:choose><xsl:otherwise/></xsl:choose>", "needs one or more <xsl:when>"],
    ["<xsl:text><b/></xsl:text>", "does not allow <b>"],
  ]) {
    await assert.rejects(render(`<xsl:if test="0">\n${content}</xsl:if>`), new RegExp(`a\\.xsl, line 3: .*${reason}`));
  }
});

test("a stylesheet for a later version fails only where it runs something unknown", async () => {
  const later = (content) => {
    const text = stylesheet(`<xsl:new/><xsl:template match="/" priority="high">${content}</xsl:template>`);
    return renderIn(folderOf({ "a.xsl": text.replace("1.0", "2.0"), "a.xml": "<a/>" }));
  };
  const guarded = `<xsl:if test="0">${printed("1 to 3")}<xsl:new/></xsl:if><xsl:new><xsl:fallback>old</xsl:fallback></xsl:new>`;
  assert.match(await later(guarded), /\nold$/);
  await assert.rejects(later("<xsl:new/>"), /a\.xsl, line 1: <xsl:new> is not/);
  await assert.rejects(later(printed("1 to 3")), /a\.xsl, line 1: in "1 to 3"/);
});
