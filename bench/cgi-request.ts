import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { readConfig } from "../framework/site/config.ts";
import { openSiteCache } from "../framework/site/page-cache.ts";
import type { Contender } from "./measure.ts";
import { type Post, pathOf } from "./posts.ts";

export type Variables = Record<string, string>;

/** Runs a program as a web server would, with nothing of our own environment. */
export function runCgi(
  [program = "", ...args]: string[],
  variables: Variables,
  input = "",
): { stdout: string; stderr: string } {
  const env = {
    PATH: "/usr/bin:/bin",
    SKIFF_NODE: process.execPath,
    GATEWAY_INTERFACE: "CGI/1.1",
    SERVER_PROTOCOL: "HTTP/1.1",
    SERVER_NAME: "127.0.0.1",
    SERVER_PORT: "80",
    HTTP_HOST: "127.0.0.1",
    REMOTE_ADDR: "127.0.0.1",
    REQUEST_METHOD: "GET",
    SCRIPT_NAME: "/index.cgi",
    ...variables,
  };
  return spawnSync(program, args, { env, input, encoding: "utf8" });
}

/** Fails unless this is the post's page, from its title to its last words. */
export function checkPage({ stdout, stderr }: { stdout: string; stderr: string }, post: Post): void {
  const isPage =
    !/^Status: (?!200)/m.test(stdout) && [post.title, post.markdown.slice(-200)].every((text) => stdout.includes(text));
  assert.ok(isPage, `This is not the page of "${post.title}":\n${stdout.slice(0, 1000)}\n${stderr}`);
}

export const launcherOf = (site: string): string => join(site, "public", "index.cgi");

/** A visit to a post's page after the cache was cleared. `run` gives the standard error. */
export function missOf(site: string, post: Post, command = [launcherOf(site)]): Contender & { run(): string } {
  const cache = openSiteCache(site, readConfig(site));
  return {
    prepare: () => cache.clear(),
    run() {
      const answer = runCgi(command, { REQUEST_URI: pathOf(post) });
      checkPage(answer, post);
      assert.match(answer.stdout, /^x-cache: miss/im);
      return answer.stderr;
    },
  };
}
