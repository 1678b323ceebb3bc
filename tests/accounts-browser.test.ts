import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import type { Browser } from "playwright-core";
import { adminPassword, logInBrowser } from "./support/admin.ts";
import { startApache } from "./support/apache.ts";
import { accessibilityViolations, openTab, phone, scrollsSideways, startBrowser } from "./support/browser.ts";
import { needs } from "./support/needs.ts";
import { freePort } from "./support/ports.ts";
import { makeSite } from "./support/site.ts";

describe("accounts through Apache", needs("chromium", "apache"), () => {
  let server: Awaited<ReturnType<typeof startApache>>;
  let browser: Browser;
  let home: string;
  before(async () => {
    const port = await freePort();
    home = `http://127.0.0.1:${port}/blog`;
    server = await startApache({ site: await makeSite({ url: home, sample: true }), port, mountPath: "/blog" });
    browser = await startBrowser();
  });
  after(async () => {
    await browser?.close();
    await server?.stop();
  });

  for (const [name, options] of Object.entries({ wide: {}, phone: { ...phone, colorScheme: "dark" } })) {
    test(`the screens are accessible and fit: ${name}`, async () => {
      const { page, problems } = await openTab(browser, options);
      for (const path of ["login", "settings", "users/", "users/1/"]) {
        await page.goto(`${home}/admin/${path}`);
        assert.deepEqual(await accessibilityViolations(page), [], path);
        assert.equal(await scrollsSideways(page), false, path);
        if (path === "login") await logInBrowser(page, home);
      }
      assert.deepEqual(problems, []);
    });
  }

  test("a form outlives its log-in, without JavaScript", async () => {
    const { page } = await openTab(browser, { javaScriptEnabled: false });
    await logInBrowser(page, home);
    await page.goto(`${home}/admin/settings`);
    await page.fill("[name=title]", 'Tides & "Töne"');
    await page.context().clearCookies();
    await page.press("[name=title]", "Enter");
    await page.fill("[name=username]", "admin");
    await page.fill("[name=password]", adminPassword);
    await page.press("[name=password]", "Enter");
    assert.equal(await page.textContent("[role=status]"), "The settings are saved.");
    assert.equal(await page.inputValue("[name=title]"), 'Tides & "Töne"');
  });

  test("parallel CGI processes share five guesses", async () => {
    const guess = async () => {
      const response = await fetch(`${home}/admin/`, {
        headers: { authorization: `Basic ${btoa("someone:a guess")}` },
      });
      await response.arrayBuffer();
      return response.status;
    };
    const statuses = await Promise.all(Array.from({ length: 7 }, guess));
    assert.deepEqual(statuses.sort(), [401, 401, 401, 401, 401, 429, 429]);
  });
});
