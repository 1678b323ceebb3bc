import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import type { Site } from "../../framework/site/definition.ts";
import { adminPassword } from "./site.ts";

export { adminPassword };

type Value = string | number | Blob;
export type Fields = Record<string, Value | Value[] | undefined> | FormData | URLSearchParams;

export interface Client {
  cookies: Map<string, string>;
  get(path: string, headers?: Record<string, string>): Promise<Response>;
  /** Multipart if a field is a file, and urlencoded otherwise. */
  post(path: string, fields?: Fields, headers?: Record<string, string>): Promise<Response>;
  /** Gets the page that a redirect names. */
  follow(response: Response): Promise<Response>;
}

/** An in-process browser that keeps cookies and follows no redirect. Paths leave out the mount point. */
export function client<Db>(site: Site<Db>): Client {
  const cookies = new Map<string, string>();
  async function send(url: string | URL, init: RequestInit, headers: Record<string, string> = {}): Promise<Response> {
    const cookie = [...cookies].map((pair) => pair.join("=")).join("; ");
    const response = await site.fetch(
      new Request(url, { ...init, headers: { ...(cookie && { cookie }), ...headers } }),
    );
    for (const line of response.headers.getSetCookie()) {
      const [, name = "", value = ""] = /^([^=]+)=([^;]*)/.exec(line) ?? [];
      if (value) cookies.set(name, value);
      else cookies.delete(name);
    }
    return response;
  }
  return {
    cookies,
    get: (path, headers) => send(site.absoluteUrl(path), {}, headers),
    post: (path, fields = {}, headers) =>
      send(site.absoluteUrl(path), { method: "POST", body: bodyOf(fields) }, headers),
    follow: (response) =>
      send(new URL(response.headers.get("location") ?? assert.fail("No redirect."), site.config.url), {}),
  };
}

function bodyOf(fields: Fields): FormData | URLSearchParams {
  if (fields instanceof FormData || fields instanceof URLSearchParams) return fields;
  const pairs = Object.entries(fields).flatMap(([name, values]) =>
    [values ?? []].flat().map((one) => [name, one] as const),
  );
  const body = pairs.some(([, value]) => value instanceof Blob) ? new FormData() : new URLSearchParams();
  for (const [name, value] of pairs) body.append(name, value as string);
  return body;
}

export async function logIn<Db>(site: Site<Db>, username = "admin", password = adminPassword): Promise<Client> {
  const browser = client(site);
  assert.equal((await browser.post("/admin/login", { username, password })).status, 303);
  return browser;
}

/** `home` is the site's address with its mount path, without a last slash. */
export async function logInBrowser(
  page: Page,
  home: string,
  username = "admin",
  password = adminPassword,
): Promise<void> {
  await page.goto(`${home}/admin/login`);
  await page.fill("[name=username]", username);
  await page.fill("[name=password]", password);
  await page.click("main button");
  await page.waitForSelector(".sidebar");
}
