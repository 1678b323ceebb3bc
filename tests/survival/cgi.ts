import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import type { Client } from "../support/admin.ts";

export interface Run {
  env?: Record<string, string>;
  /** Another user's and group's id. */
  uid?: number;
}

export interface Ended {
  output: string;
  log: string;
  isKilled: boolean;
}

export interface Answer extends Ended {
  /** 0 if the process did not get as far as answering. */
  status: number;
  isHit: boolean;
  body: string;
}

export async function run([program, ...args]: string[], { env, uid }: Run = {}, input?: Buffer): Promise<Ended> {
  const child = spawn(program, args, { env: { PATH: "/usr/bin:/bin", ...env }, uid, gid: uid });
  // A process that is killed reads no more.
  child.stdin.on("error", () => {}).end(input);
  const [output, log, [, signal]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { output, log, isKilled: signal === "SIGKILL" };
}

/** Starts the site's index.cgi as Apache would. */
export async function get(site: string, path: string, options: Run = {}, input?: Buffer): Promise<Answer> {
  const env = {
    SKIFF_NODE: process.execPath,
    REQUEST_METHOD: "GET",
    REQUEST_URI: path,
    SCRIPT_NAME: "/index.cgi",
    HTTP_HOST: "127.0.0.1",
    REMOTE_ADDR: "127.0.0.1",
    REDIRECT_SKIFF_CLOCK: new Date().toISOString().replace(/\D/g, "").slice(0, 14),
    ...options.env,
  };
  const ended = await run([join(site, "public", "index.cgi")], { ...options, env }, input);
  const [, head = "", body = ""] = /^(.*?)\r\n\r\n(.*)$/s.exec(ended.output) ?? [];
  return { ...ended, status: Number(/^Status: (\d+)/.exec(head)?.[1] ?? 0), isHit: /^x-cache: hit/m.test(head), body };
}

/** Posts a form with the cookies of `user`. */
export async function post(
  site: string,
  user: Pick<Client, "cookies">,
  path: string,
  fields: Record<string, string | File>,
  options: Run = {},
): Promise<Answer> {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  const encoded = new Response(form);
  const input = Buffer.from(await encoded.arrayBuffer());
  const env = {
    REQUEST_METHOD: "POST",
    CONTENT_TYPE: encoded.headers.get("content-type"),
    CONTENT_LENGTH: String(input.length),
    HTTP_COOKIE: [...user.cookies].map((pair) => pair.join("=")).join("; "),
    ...options.env,
  };
  return get(site, path, { ...options, env }, input);
}

/** What the editor sends to publish an article at /2021/05/06/TITLE/. */
export function editorForm(title: string, source: string, version = 0, key: string = randomUUID()) {
  const fixed = { format: "markdown", kind: "article", publishAt: "2021-05-06T12:00", button: "publish" };
  return { ...fixed, title, source, key, version: String(version) };
}
