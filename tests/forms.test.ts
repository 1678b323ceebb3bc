import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { type ServerType, serve } from "@hono/node-server";
import fc from "fast-check";
import type { Browser } from "playwright-core";
import { z as classic } from "zod";
import * as z from "zod/mini";
import { createApp, defineForm, expose, files, MultiDict, view } from "../framework/index.ts";
import { createViews, openTranslator, parseXml, xml } from "../templates/index.ts";
import { accessibilityViolations, openTab, phone, scrollsSideways, startBrowser } from "./support/browser.ts";
import { needs, projectRoot } from "./support/needs.ts";
import { scratch } from "./support/scratch.ts";

const theme = join(projectRoot, "templates", "theme");
const english = await openTranslator({ folders: [theme], language: "en" });
const german = await openTranslator({ folders: [theme], language: "de" });
const options = (...values) => values.map((value) => ({ value, label: `Option ${value}` }));

const Trip = defineForm(
  z
    .object({
      title: z.string().check(z.trim(), z.minLength(1), z.maxLength(20)),
      notes: z.string(),
      crew: z.int().check(z.gt(0), z.maximum(8)),
      depth: z.optional(z.coerce.number()),
      from: z.iso.date(),
      until: z.nullable(z.date()),
      tide: z.optional(z.iso.time()),
      meet: z.optional(z.iso.datetime({ local: true })),
      paid: z._default(z.boolean(), true),
      boat: z.enum(["skiff", "dory"]),
      berth: z.optional(z.int()),
      fish: z.array(z.string()),
      days: z.array(z.int()),
      mail: z.optional(z.email()),
      token: z.string(),
      secret: z.string(),
      photo: z.optional(z.file().check(z.maxSize(2048))),
    })
    .check(z.refine(({ from, until }) => !until || until >= new Date(from), { path: ["until"], error: "Too early." })),
  {
    title: { label: "Title", hint: "Keep it short." },
    notes: { control: "textarea" },
    boat: { control: "radio", hint: "Both float." },
    berth: { options: options(1, 2) },
    fish: { options: options("pike", "perch") },
    days: { control: "checkboxes", options: options(6, 7) },
    token: { control: "hidden" },
    secret: { control: "password" },
  },
);

const good = { title: "Pike", crew: "2", from: "2024-02-29", boat: "dory" };
const read = (form, fields, extra) => form.read({ body: async () => new MultiDict(fields) }, extra);
const trip = (changes, extra) => read(Trip, { ...good, ...changes }, extra);
const shown = (state, t = english) => parseXml(String(state.xml(t, { action: "/" })));
const messages = (state, t) =>
  shown(state, t)
    .select("//errors/error")
    .map(({ text }) => text);

describe("reading a form", () => {
  test("empty controls are empty, not zero, and an unticked box is false", async () => {
    const { values } = await trip({ depth: " ", until: "", berth: "", photo: "", mail: "" });
    assert.deepEqual(JSON.parse(JSON.stringify(values)), {
      ...{ ...good, crew: 2, until: null, paid: false },
      ...{ notes: "", token: "", secret: "", fish: [], days: [] },
    });
  });

  test("a repeated key gives a list or its first value, and undeclared keys go nowhere", async () => {
    const extra = new URLSearchParams("title=Second&days=7&days=6&days=7&paid=0&paid=on&__proto__=x&constructor=y");
    const { values } = await read(Trip, [...Object.entries(good), ...extra]);
    assert.deepEqual([values.title, values.days, values.paid], ["Pike", [7, 6], true]);
    assert.equal(Object.getPrototypeOf(values), Object.prototype);
    assert.ok(!Object.hasOwn(values, "__proto__") && !Object.hasOwn(values, "constructor"));
  });

  test("each fault gets one message that says what to do, at its field, in German too", async () => {
    for (const [name, text, message] of [
      ["title", " ", /^Fill in/],
      ["title", "x".repeat(21), /at most 20 characters/],
      ["title", new File([], "a"), /not a file/],
      ["crew", "", /^Fill in/],
      ["crew", "1.5", /whole number/],
      ["crew", "0", /more than 0/],
      ["crew", "9", /8 or less/],
      ["depth", "1,5", /without commas/],
      ["depth", "0x10", /Enter a number/],
      ["depth", "1e999", /Enter a number/],
      ["from", "2023-02-29", /real date/],
      ["until", "03/04/2024", /year-month-day/],
      ["until", "2024-01-01", /^Too early/],
      ["tide", "6pm", /24-hour/],
      ["meet", "2024-01-01", /date and time/],
      ["boat", "", /^Choose an option/],
      ["berth", "3", /options offered/],
      ["fish", ["pike", "shark"], /options offered/],
      ["mail", "me", /email address/],
      ["photo", "a.png", /multipart/],
      ["photo", new File(["x".repeat(3000)], "a"), /at most 2 KB/],
    ]) {
      const state = await trip({ [name]: text });
      assert.deepEqual([state.valid, state.errors.map(({ field }) => field)], [false, [name]], `${name} ${text}`);
      assert.match(messages(state)[0], message);
      if (messages(state)[0] !== "Too early.") assert.notDeepEqual(messages(state, german), messages(state));
    }
  });

  test("a schema that names the empty string is given it", async () => {
    const form = defineForm(z.object({ mail: z.union([z.literal(""), z.email()]), size: z.enum(["", "big"]) }));
    assert.deepEqual((await read(form, { mail: "" })).values, { mail: "", size: "" });
  });

  test("choices known only at request time are checked too", async () => {
    assert.equal((await trip({ berth: "3" }, { options: { berth: options(3) } })).values.berth, 3);
    assert.equal((await trip({ berth: "1" }, { options: { berth: [] } })).valid, false);
  });

  test("a schema's own message, and one added later, go through gettext", async () => {
    const form = defineForm(z.object({ name: z.string().check(z.minLength(3, "Choose at least {limit}.")) }));
    const state = (await read(form, { name: "a" })).fail(undefined, "Page {number}", { number: 2 });
    assert.deepEqual(messages(state, german), ["Mindestens 3 auswählen.", "Seite 2"]);
  });

  test("takes classic zod, asynchronous rules and a box that must be ticked", async () => {
    const name = classic.string().refine(async (text) => text !== "ann", "Taken.");
    const form = defineForm(classic.object({ name, age: classic.number().min(1), agree: classic.literal(true) }));
    const state = await read(form, { name: "ann", age: "0" });
    assert.deepEqual(messages(state), ["Taken.", "Enter 1 or more.", "Tick this box to go on."]);
  });

  test("whatever is typed comes back, except a password", async () => {
    const comesBack = async (text) => {
      const page = shown(await trip({ title: "", notes: text, depth: text, from: text, secret: "swordfish" }));
      for (const name of ["notes", "depth", "from"]) assert.equal(page.string(`//field[@name='${name}']/value`), text);
      assert.doesNotMatch(String(page), /swordfish/);
    };
    await fc.assert(fc.asyncProperty(fc.string({ unit: "grapheme" }), comesBack), { seed: 1, numRuns: 40 });
    assert.doesNotMatch(String(shown(Trip.blank({ secret: "swordfish" }))), /swordfish/);
  });
});

describe("a form in Chromium", needs("chromium"), () => {
  let browser: Browser;
  let server: ServerType;
  let origin: string;
  let saved: unknown;

  before(async () => {
    const folder = scratch();
    writeFileSync(
      join(folder, "trip.xsl"),
      `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
        <xsl:import href="layout.xsl"/><xsl:import href="form.xsl"/>
        <xsl:template name="styles"><link rel="stylesheet" href="/assets/form.css"/></xsl:template>
        <xsl:template name="main"><h1>Trip</h1><xsl:apply-templates select="/page/form"/></xsl:template>
      </xsl:stylesheet>`,
    );
    const buttons = ["", "secondary", "danger"].map((style) => ({ value: style, label: `Do ${style || "it"}`, style }));
    const index = expose({ methods: ["GET", "POST"] }, async (call) => {
      const state = call.request.method === "POST" ? await Trip.read(call) : Trip.blank({ token: "a\n<b>" });
      if (state.valid) {
        saved = { ...state.values, photo: await state.values.photo.text(), pressed: state.pressed };
        return "saved";
      }
      const form = state.xml(english, { action: "/", buttons });
      return view("trip", xml`<page><site language="en" href="/"><title>Harbour</title></site>${form}</page>`);
    });
    const views = createViews({ folders: [folder, theme] });
    const app = createApp({ index, assets: files(join(theme, "assets")) }, { views });
    server = serve({ fetch: app.fetch, port: 0, hostname: "127.0.0.1", overrideGlobalObjects: false });
    await once(server, "listening");
    origin = `http://127.0.0.1:${server.address().port}`;
    browser = await startBrowser();
  });

  after(async () => {
    await browser?.close();
    server?.close();
  });

  test("comes back with all that was typed, then saves it", async () => {
    const { page } = await openTab(browser, { javaScriptEnabled: false });
    await page.goto(origin);
    const attributes = (id, ...names) => Promise.all(names.map((name) => page.getAttribute(`#form-${id}`, name)));
    assert.deepEqual(await attributes("title", "required", "maxlength"), ["", "20"]);
    assert.deepEqual(await attributes("crew", "min", "max", "step"), ["1", "8", null]);
    assert.deepEqual(await attributes("depth", "required", "step"), [null, "any"]);
    const texts = { title: '"<&', notes: "\n\na\n</textarea>\n", from: "2024-03-09", tide: "06:30" };
    const typed = { ...texts, meet: "2024-03-09T06:00", crew: "3", depth: "1.25", until: "2024-01-01", secret: "s" };
    for (const [name, text] of Object.entries(typed)) await page.fill(`#form-${name}`, text);
    await page.uncheck("#form-paid");
    for (const label of ["dory", "Option 7"]) await page.getByLabel(label, { exact: true }).check();
    await page.selectOption("#form-berth", "2");
    await page.selectOption("#form-fish", ["pike", "perch"]);
    await page.getByRole("button", { name: "Do it" }).click();

    await page.getByRole("link", { name: "until: Too early." }).click();
    assert.equal(await page.locator(":focus").getAttribute("name"), "until");
    assert.deepEqual(await attributes("until", "aria-invalid", "aria-describedby"), ["true", "form-until-error"]);
    await page.fill("#form-until", "2024-03-10");
    await page.setInputFiles("#form-photo", { name: "a.txt", mimeType: "text/plain", buffer: Buffer.from("fish") });
    await page.getByRole("button", { name: "Do secondary" }).click();
    await page.getByText("saved").waitFor();
    assert.deepEqual(saved, {
      ...{ ...typed, crew: 3, depth: 1.25, until: new Date("2024-03-10"), secret: "", mail: undefined },
      ...{ paid: false, boat: "dory", berth: 2, fish: ["pike", "perch"], days: [7] },
      ...{ token: "a\n<b>", photo: "fish", pressed: "secondary" },
    });
  });

  test("is accessible with its errors, light and dark, on a phone", async () => {
    const { page, problems } = await openTab(browser, phone);
    await page.goto(origin);
    await page.evaluate("document.forms[0].noValidate = true; document.forms[0].depth.type = 'text'");
    await page.fill("#form-depth", "1,5");
    await page.getByRole("button", { name: "Do it" }).click();
    await page.locator(".form-errors:focus").waitFor();
    assert.equal(await page.inputValue("#form-depth"), "1,5");
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      assert.deepEqual(await accessibilityViolations(page), []);
    }
    assert.deepEqual([await scrollsSideways(page), problems], [false, []]);
  });
});
