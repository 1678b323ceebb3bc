import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, test } from "node:test";
import { sql } from "kysely";
import { openDatabase } from "../framework/database/open.ts";
import { startApache } from "./support/apache.ts";
import { type MariaDb, startMariaDb, startOwnMariaDb } from "./support/mariadb.ts";
import { needs } from "./support/needs.ts";
import { freePort } from "./support/ports.ts";
import { scratch } from "./support/scratch.ts";
import { makeSite, siteCommand } from "./support/site.ts";

const open = (url) => openDatabase(scratch(), url, []);
const first = async (db, query) => Object.values((await query.execute(db)).rows[0])[0];
const nameOf = (url) => url.split("/").at(-1);
const setting = (db, name) => db.insertInto("settings").values({ name, value: "1" }).execute();

describe("a site on MariaDB", needs("mariadb"), () => {
  let server: MariaDb;
  before(async () => {
    server = await startMariaDb();
  });

  test("connects by port or socket, whatever is in the password, in UTC and strict mode", async () => {
    const url = server.newDatabaseUrl("p@ss:/?#%ö +");
    assert.equal(await first(open(`${url}?socket=${server.socket}`), sql`select @@time_zone`), "+00:00");
    await assert.rejects(setting(open(url), "x".repeat(65)), /too long/);
    await assert.rejects(setting(open(url), ["a", "b"]), /must be text/);
  });

  test("a failure to connect names its cause and not the password", async () => {
    const url = server.newDatabaseUrl("secret");
    for (const [bad, reason] of [
      [url.replace("secret", "secret2"), /refused the user.*password/],
      [`${url}x`, /does not exist.*control panel/],
      [url.replace(`:${server.port}/`, `:${await freePort()}/`), /no server answers.*host and port/],
      [`${url}?socket=${scratch()}/none`, /no server answers.*socket's path/],
      [`${url}?tls=on`, /offers no TLS/],
      [`${url}?ca=none.pem`, /no such file.*none\.pem/],
    ]) {
      await assert.rejects(first(open(bad), sql`select 1`), ({ message, cause }) => {
        assert.match(message, reason);
        return !`${message} ${cause.message}`.includes("secret");
      });
    }
  });

  test("a transaction that loses its connection fails whole, and the next query works", async () => {
    const db = open(server.newDatabaseUrl());
    const lost = db.transaction().execute(async (trx) => {
      await setting(trx, "lost");
      server.run(`kill ${await first(trx, sql`select connection_id()`)}`);
      await setting(trx, "lost too");
    });
    await assert.rejects(lost);
    assert.equal(await first(db, sql`select count(*) from settings where name like 'lost%'`), 0);
  });

  test("TLS is verified, a restart is survived, and an oversized write is explained", needs("openssl"), async () => {
    const [key, certificate] = ["key.pem", "certificate.pem"].map((name) => join(scratch(), name));
    const certify = (name) => {
      const request = `req -x509 -newkey rsa:2048 -nodes -subj /CN=${name} -addext subjectAltName=DNS:${name}`;
      execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", certificate], { stdio: "pipe" });
    };
    certify("localhost");
    const own = await startOwnMariaDb(`--ssl-key=${key}`, `--ssl-cert=${certificate}`, "--max-allowed-packet=1M");
    const url = own.newDatabaseUrl().replace("127.0.0.1", "localhost");
    await assert.rejects(first(open(`${url}?tls=on`), sql`select 1`), /self.signed.*ca=FILE/);
    assert.equal(await first(open(`${url}?tls=unverified`), sql`select 1`), 1);

    const db = open(`${url}?ca=${certificate}`);
    assert.match((await sql`show status like 'Ssl_version'`.execute(db)).rows[0].Value, /^TLS/);
    await assert.rejects(setting(db, "x".repeat(2 ** 20)), /at most 1048576 bytes.*max_allowed_packet/);
    await own.stop();
    await assert.rejects(setting(db, "while away"), /no server answers/);
    await own.start();
    await setting(db, "back");
    own.run(`kill ${await first(db, sql`select connection_id()`)}`);
    assert.equal(await first(db, sql`select count(*) from settings where name = 'back'`), 1);
    certify("other.example");
    own.run("flush ssl");
    await assert.rejects(first(open(`${url}?ca=${certificate}`), sql`select 1`), /does not match/);
    await own.stop();
  });

  test("a new site that fails leaves no table of its own, and all of another program's", async () => {
    const db = server.newDatabaseUrl();
    server.run(`create table ${nameOf(db)}.terms (id int); insert into ${nameOf(db)}.terms values (5)`);
    const folder = join(scratch(), "site");
    await assert.rejects(makeSite({ folder, db }), /'terms' already exists/);
    assert.equal(server.run(`use ${nameOf(db)}; show tables; select * from terms`), "terms\n5");
    assert.equal(existsSync(folder), false);
  });

  test("a built site serves through Apache in 1 GB of address space", needs("apache"), async (t) => {
    const [db, port] = [server.newDatabaseUrl(), await freePort()];
    const site = await makeSite({ db, sample: true, url: `http://127.0.0.1:${port}` });
    const config = join(site, "skiff.config.json");
    assert.equal(statSync(config).mode & 0o077, 0);
    await assert.rejects(makeSite({ db }), /already holds a Skiff site/);

    const post = join(scratch(), "2021-02-03-sushi.md");
    writeFileSync(post, "---\ntitle: 寿司 🍣\n---\nRice.\n");
    assert.equal(siteCommand(site, "import", site, post).status, 0);
    writeFileSync(config, JSON.stringify({ ...JSON.parse(readFileSync(config, "utf8")), cacheTimeout: 0 }));
    assert.equal(siteCommand(site, "cache", "clear", site).status, 0);

    const apache = await startApache({ site, port, extraConfig: `RLimitMEM ${2 ** 30}` });
    t.after(apache.stop);
    const page = await fetch(`${apache.origin}/2021/`);
    assert.match(await page.text(), /寿司 🍣/);
    assert.equal(apache.errorLog().includes("cgid:error"), false, apache.errorLog());
    assert.equal(existsSync(join(site, "data", "site.db")), false);
  });
});
