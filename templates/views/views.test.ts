import assert from "node:assert/strict";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { scratch } from "../../tests/support/scratch.ts";
import { markup, xml } from "../xml/template.ts";
import { createViews } from "./views.ts";

function folder(files) {
  const path = scratch();
  for (const [name, body] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    const top = '<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">';
    writeFileSync(join(path, name), `${top}\n${body}<xsl:output method="html"/></xsl:stylesheet>`);
  }
  return path;
}

const builtIn = folder({
  "layout.xsl": `<xsl:param name="root"/>
    <xsl:template match="/"><main id="{$root}"><xsl:apply-templates/><xsl:call-template name="footer"/></main></xsl:template>
    <xsl:template name="footer">built-in</xsl:template>`,
  "article.xsl": `<xsl:import href="layout.xsl"/><xsl:template match="a"><h1><xsl:value-of select="."/></h1></xsl:template>`,
  "admin/list.xsl": `<xsl:import href="../layout.xsl"/>`,
});

function run(content, document = xml`<a/>`, declarations = "") {
  const folders = [folder({ "page.xsl": `${declarations}<xsl:template match="/">${content}</xsl:template>` })];
  return createViews({ folders })
    .render("page", document)
    .then(({ body }) => body);
}

test("a view fills its layout", async () => {
  assert.deepEqual(
    await createViews({ folders: [builtIn] }).render("article", xml`<a>${"<"}</a>`, { params: { root: "/b" } }),
    {
      body: '<main id="/b"><h1>&lt;</h1>built-in</main>',
      mediaType: "text/html; charset=utf-8",
    },
  );
});

test("a theme overrides by file name, and can import what it overrides", async () => {
  const theme = folder({
    "layout.xsl": `<xsl:import href="layout.xsl"/><xsl:template name="footer">mine</xsl:template>`,
    "article.xsl": `<xsl:import href="article.xsl"/><xsl:template match="a">[<xsl:apply-imports/>]</xsl:template>`,
  });
  const views = createViews({ folders: [theme, builtIn] });
  assert.equal((await views.render("article", xml`<a>x</a>`)).body, '<main id="">[<h1>x</h1>]mine</main>');
  assert.equal((await views.render("admin/list", xml`<a/>`)).body, '<main id="">mine</main>');
});

test("a missing template lists every place tried", async () => {
  const absent = join(scratch(), "absent");
  await assert.rejects(createViews({ folders: [absent, builtIn] }).render("x", xml`<a/>`), {
    message: `"x.xsl" was not found. Tried: ${absent}/x.xsl, ${builtIn}/x.xsl.`,
  });
});

test("a stylesheet is read once, and renders that overlap share nothing else", async () => {
  const path = folder({
    "p.xsl": `<xsl:param name="n"/><xsl:template match="/"><b/><xsl:value-of select="$n + a"/></xsl:template>`,
  });
  const views = createViews({ folders: [path] });
  await views.render("p", xml`<a/>`);
  rmSync(path, { recursive: true });
  const pages = await Promise.all([1, 2].map((n) => views.render("p", xml`<a>${n}</a>`, { params: { n } })));
  assert.deepEqual(
    pages.map(({ body }) => body),
    ["<b></b>2", "<b></b>4"],
  );
});

test("stored markup is parsed only when a stylesheet looks inside", async () => {
  const document = xml`<a>${markup("<p class='x'>1<br/></p><p>2</p>")}<z>3</z></a>`;
  assert.equal(
    await run('<xsl:if test="a/node()"><xsl:copy-of select="a/node()"/></xsl:if>', document),
    "<p class='x'>1<br/></p><p>2</p><z>3</z>",
  );
  assert.equal(await run('<xsl:copy-of select="a/z | a/p"/>', document), '<p class="x">1<br></p><p>2</p><z>3</z>');
  assert.equal(await run('<xsl:comment><xsl:copy-of select="a"/></xsl:comment>', document), "<!--123-->");
});

test("stylesheets read nothing outside the template folders", async () => {
  for (const href of ["../x.xsl", "%2E%2E/x.xsl", join(builtIn, "layout.xsl"), `file://${builtIn}/layout.xsl`]) {
    await assert.rejects(run("", undefined, `<xsl:import href="${href}"/>`), /line 2: .* outside the template folders/);
    await assert.rejects(run(`<xsl:copy-of select="document('${href}')"/>`), /outside the template folders/);
  }
});

test("a mistake is reported with the stylesheet's name and line", async () => {
  for (const [content, reason, declarations] of [
    ['<xsl:value-of select="a["/>', 'in "a\\[": expected a name'],
    ['<b c="{$nothing}"/>', "\\$nothing is not declared"],
    ['<xsl:if test="nothing()"/>', "no function nothing"],
    ["<xsl:if/>", 'needs a "test" attribute'],
    ['<xsl:for-each select="1"/>', "expected nodes"],
    ['<xsl:call-template name="x"/>', 'no template named "x"'],
    ['<xsl:sequence select="1"/>', "does not allow <xsl:sequence>"],
    ['<b>x<xsl:attribute name="c"/></b>', "before the content"],
    ['<xsl:message terminate="yes">stop</xsl:message>', "stop"],
    ['<b><xsl:apply-templates select="."/></b>', "is the recursion endless"],
    ["", "in terms of itself", '<xsl:variable name="v" select="$v"/>'],
    ["", "includes itself", '<xsl:include href="page.xsl"/>'],
  ]) {
    await assert.rejects(run(content, undefined, declarations), new RegExp(`page\\.xsl, line 2: .*${reason}`));
  }
});
