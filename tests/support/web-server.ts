import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { openSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isListening } from "./ports.ts";
import { scratch } from "./scratch.ts";

export interface WebServer {
  /** Such as "http://127.0.0.1:8080". */
  origin: string;
  port: number;
  errorLog(): string;
  /** Sends SIGTERM and gives the exit code. */
  stop(): Promise<number | null>;
}

export interface SiteLayout {
  /** The site folder, inside scratch(). */
  site: string;
  /** Take it from freePort() first when the site's URL has to name it. */
  port?: number;
  /** "" for the root, "/blog" for a subfolder, or "/cgi-bin/index.cgi" for a server that does not rewrite. */
  mountPath?: string;
  /** More lines for the server's configuration. */
  extraConfig?: string;
}

export const isRoot = process.getuid?.() === 0;
export const cgiPath = `${dirname(process.execPath)}:/usr/bin:/bin`;

/** Apache refuses to run as root, so under root the site goes to the user that it runs as. */
export function handToWebUser(folder: string): void {
  if (isRoot) execFileSync("chown", ["-R", "www-data:www-data", folder]);
}

/** Runs a server in the foreground, with its output as the error log, and waits until it listens. */
export async function startServer(command: string[], port: number, env = process.env): Promise<WebServer> {
  const logFile = join(scratch(), "error.log");
  const log = openSync(logFile, "a");
  // Its own process group, because Apache signals the whole group when it stops.
  const child = spawn(String(command[0]), command.slice(1), { stdio: ["ignore", log, log], env, detached: true });
  const exited = once(child, "exit");
  const kill = () => child.kill();
  process.once("exit", kill);
  const errorLog = () => readFileSync(logFile, "utf8");

  for (const deadline = Date.now() + 30_000; !(await isListening(port)); await sleep(20)) {
    if (child.exitCode === null && child.signalCode === null && Date.now() < deadline) continue;
    kill();
    throw new Error(`${command[0]} did not start:\n${errorLog()}`);
  }
  async function stop() {
    process.off("exit", kill);
    kill();
    return (await exited)[0];
  }
  return { origin: `http://127.0.0.1:${port}`, port, errorLog, stop };
}
