import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import type { Socket } from "node:net";
import { join } from "node:path";
import { before, describe } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { findProgram, needs } from "./needs.ts";
import { freePort, isListening } from "./ports.ts";
import { scratch } from "./scratch.ts";
import { isRoot } from "./web-server.ts";

export interface MariaDb {
  port: number;
  socket: string;
  /** Runs statements as the server's administrator, and gives their rows as lines. */
  run(statements: string): string;
  /** Makes an empty database and a user who has rights to it alone. */
  newDatabaseUrl(password?: string): string;
}

interface Address {
  port: number;
  socket: string;
  password: string;
}

let running: Promise<MariaDb> | undefined;

/** The one server of this test run; child processes find it through the environment. It ends with its starter. */
export function startMariaDb(): Promise<MariaDb> {
  running ??= (async () => {
    process.env.SKIFF_TEST_MARIADB ??= JSON.stringify((await launch([])).address);
    return clientOf(JSON.parse(process.env.SKIFF_TEST_MARIADB));
  })();
  return running;
}

/** A server for a test that stops it, or needs other options. */
export async function startOwnMariaDb(...options: string[]) {
  // Stopping kills it, and at 0 not even "flush engine logs" saves the last second's commits.
  const { address, start, stop } = await launch(["--innodb-flush-log-at-trx-commit=2", ...options]);
  return { ...clientOf(address), start, stop };
}

/** Declares the same tests for each database. Give `newDatabaseUrl()` to makeSite as `db`, inside a test or hook. */
export function eachDatabase(tests: (name: "sqlite" | "mysql", newDatabaseUrl: () => string) => void): void {
  describe("on SQLite", () => tests("sqlite", () => "sqlite:data/site.db"));
  describe("on MariaDB", needs("mariadb"), () => {
    let server: MariaDb;
    before(async () => {
      server = await startMariaDb();
    });
    tests("mysql", () => server.newDatabaseUrl());
  });
}

/** From now on makeSite puts this process's sites in MariaDB. */
export function useMariaDbForSites(): void {
  process.env.SKIFF_TEST_DB = "mysql";
}

function clientOf({ port, socket, password }: Address): MariaDb {
  const login = ["--no-defaults", `--socket=${socket}`, "--user=root", `--password=${password}`];
  const run = (input: string) =>
    execFileSync("mariadb", [...login, "--default-character-set=utf8mb4", "-BN"], { input, encoding: "utf8" }).trim();
  function newDatabaseUrl(secret = randomBytes(8).toString("hex")) {
    const name = `site${randomBytes(6).toString("hex")}`;
    run(`create database ${name}; grant all on ${name}.* to ${name}@'%' identified by '${secret}'`);
    return `mysql://${name}:${encodeURIComponent(secret)}@127.0.0.1:${port}/${name}`;
  }
  return { port, socket, run, newDatabaseUrl };
}

// The defaults of a cheap host, none of which Skiff may rely on.
const poorDefaults = ["--character-set-server=latin1", "--sql-mode=", "--default-time-zone=+05:30"];
const fast = ["--innodb-log-file-size=16M", "--innodb-flush-log-at-trx-commit=0", "--debug-no-sync"];
// The server ends when this process does, however that happens, because its pipe closes.
const watchdog = `trap '' INT; "$@" & read _; kill -9 $!; wait`;

async function launch(options: string[]) {
  const folder = scratch();
  const address = { port: await freePort(), socket: join(folder, "socket"), password: randomBytes(12).toString("hex") };
  const common = ["--no-defaults", `--datadir=${folder}/data`, `--tmpdir=${folder}`, "--skip-name-resolve", ...fast];
  execFileSync("mariadb-install-db", [...common, "--skip-test-db", "--auth-root-authentication-method=normal"], {
    stdio: "pipe",
  });
  writeFileSync(
    join(folder, "init.sql"),
    `drop user if exists root@'127.0.0.1', root@'::1';\nalter user root@localhost identified by '${address.password}';\n`,
  );
  const command = [
    findProgram("mariadbd") ?? "mariadbd",
    ...common,
    ...poorDefaults,
    ...(isRoot ? ["--user=root"] : []),
    "--bind-address=127.0.0.1",
    `--port=${address.port}`,
    `--socket=${address.socket}`,
    `--init-file=${folder}/init.sql`,
    `--log-error=${folder}/error.log`,
    "--innodb-file-per-table=0",
    ...options,
  ];
  let child: ReturnType<typeof spawn>;
  async function start() {
    child = spawn("sh", ["-c", watchdog, "sh", ...command], { stdio: ["pipe", "ignore", "ignore"] });
    child.unref();
    (child.stdin as Socket).unref();
    const log = () => readFileSync(join(folder, "error.log"), "utf8");
    for (const deadline = Date.now() + 30_000; !(await isListening(address.port)); await sleep(20)) {
      if (Date.now() > deadline) throw new Error(`MariaDB did not start:\n${log()}`);
    }
    clientOf(address).run("flush engine logs");
  }
  async function stop() {
    clientOf(address).run("flush engine logs");
    child.ref();
    child.stdin?.end();
    await once(child, "exit");
  }
  await start();
  return { address, start, stop };
}
