import { existsSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { makeRoom, usageOf } from "./bounds.ts";
import { deleteRetired, isHeld, placeHold, retirePages } from "./clearing.ts";
import { commitEntry, etagOf, type NewPage, type Page, readEntry, removeEntry } from "./entry.ts";
import { makeFolder, namesIn, removeFile, uniqueName, unlessGone } from "./files.ts";
import { type ApacheOptions, Generation } from "./generation.ts";
import { md5 } from "./md5.ts";
import { commitStaticFile, isStaticPath, removeStaticFiles } from "./static-files.ts";
import { takeTurn } from "./turns.ts";

export interface CacheOptions {
  folder: string;
  /** Seconds that a page lives. 0 turns the cache off. */
  timeout: number;
  /** 10,000 by default. */
  maxEntries?: number;
  /** Of page bodies; 100 MiB by default. */
  maxBytes?: number;
  /** Where `beginFile` puts its files. By default, the folder above `folder`. */
  webRoot?: string;
  /** Is told why a page could not be read or stored. By default, standard error. */
  log?: (message: string) => void;
}

export interface Draft {
  /** False if the page was not stored: it was purged meanwhile, is too large, or the folder cannot be written. */
  store(page: NewPage): boolean;
  /** Does nothing after `store`. */
  abandon(): void;
}

/** An undefined key, which `key()` gives for a URL that cannot be cached, is never found and never stored. */
export interface PageCache {
  read(key: string | undefined): Page | undefined;
  /** Call this before reading the page's data: a purge or clear from then on keeps the draft from being stored. */
  begin(key: string | undefined): Draft;
  /** Like `begin`, for a file under its own name in the web root, such as "/feed.xml". It lasts until `clear`. */
  beginFile(path: string): Draft;
  /** After a miss: waits while another request renders that page. Then `read` again, and `release` when done. */
  lock(key: string | undefined): Promise<{ release(): void }>;
  write(key: string | undefined, page: NewPage): boolean;
  /** Throws if the page cannot be removed. */
  purge(key: string | undefined): void;
  /** Throws if the pages cannot be removed. */
  clear(): void;
  /** Clears, and stores no draft begun before `release`. Wrap it round a commit. Throws as `clear` does. */
  hold(): { release(): void };
  stats(): { entries: number; bytes: number; maxEntries: number; maxBytes: number };
}

/** A cache that the rules of apache-rules.ts read too. */
export interface ApacheCache extends PageCache {
  /** Call with Apache's %{TIME} when its rules pass a request on, so that they need not pass on the next. */
  followClock(time: string): void;
}

const noDraft: Draft = { store: () => false, abandon: () => {} };
const filesDeletedPerStore = 16;
const filesDeletedPerClear = 128;

export function openCache(options: CacheOptions): PageCache {
  return openApacheCache(options, undefined);
}

export function openApacheCache(options: CacheOptions, apache: ApacheOptions | undefined): ApacheCache {
  const { timeout, maxEntries = 10_000, maxBytes = 100 * 1024 * 1024, log = console.error } = options;
  checkNumber("timeout", timeout, 0);
  checkNumber("maxEntries", maxEntries, 1);
  checkNumber("maxBytes", maxBytes, 1);
  const lifetime = timeout * 1000;
  const folder = resolve(options.folder);
  const webRoot = resolve(options.webRoot ?? dirname(folder));
  const pages = join(folder, "pages");
  const drafts = join(pages, "drafts");
  const generation = apache && new Generation(folder, webRoot, apache);

  function entryPath(key: string): string {
    if (/^[0-9a-f]{32}$/.test(key)) return `${pages}/${key}`;
    throw new TypeError(`${JSON.stringify(key)} is not a cache key. Make one with key(url).`);
  }

  /** For work whose failure only makes the site slower. */
  function orLog<T>(what: string, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      log(`The page cache could not ${what}: ${(error as Error).message}`);
      return undefined;
    }
  }

  /** For work whose failure would leave visitors with an old page. */
  function orThrow(action: () => void): void {
    try {
      action();
    } catch (cause) {
      const fix = `Make ${folder} and all in it writable for this user, or delete it.`;
      throw new Error(`Old pages cannot be removed from the cache (${(cause as Error).message}). ${fix}`, { cause });
    }
  }

  function read(key: string | undefined): Page | undefined {
    if (key === undefined || timeout === 0) return undefined;
    const entry = entryPath(key);
    return orLog("read a page", () => readEntry(entry, lifetime));
  }

  function begin(key: string | undefined): Draft {
    if (key === undefined || timeout === 0) return noDraft;
    const entry = entryPath(key);
    return openDraft(key, (draft, page) => commit(draft, entry, completed(page, Date.now() + lifetime)));
  }

  async function lock(key: string | undefined): Promise<{ release(): void }> {
    if (key === undefined || timeout === 0) return { release: () => {} };
    const file = join(drafts, `${basename(entryPath(key))}.lock`);
    orLog("be renewed", () => generation?.isOver() && clear());
    // A folder that cannot be written is reported by the store that follows.
    const release = await takeTurn(file, () => read(key) !== undefined).catch(() => undefined);
    return { release: () => orLog("remove a lock", () => release?.()) };
  }

  function followClock(time: string): void {
    orLog("be renewed", () => {
      if (generation?.setClock(time) || generation?.isOver()) clear();
      else generation?.layMarkers();
    });
  }

  function beginFile(path: string): Draft {
    if (!isStaticPath(path)) return noDraft;
    return openDraft(md5(path), (draft, { body }) => {
      commitStaticFile(folder, webRoot, path, draft, body);
      return true;
    });
  }

  function openDraft(key: string, finish: (draft: string, page: NewPage) => boolean): Draft {
    const draft = join(drafts, `${key}.${uniqueName()}`);
    const abandon = (): void =>
      orLog("remove a draft", () => {
        for (const file of [draft, `${draft}.meta`]) if (existsSync(file)) removeFile(file);
      });
    const storable = orLog("store a page", () =>
      unlessGone(() => {
        makeFolder(drafts);
        writeFileSync(draft, "", { flag: "wx" });
        // In this order: either the hold's clear takes the draft away, or we see the hold.
        return !isHeld(folder);
      }),
    );
    if (!storable) {
      abandon();
      return noDraft;
    }
    return {
      abandon,
      store(page: NewPage): boolean {
        const stored = orLog("store a page", () => unlessGone(() => finish(draft, page)));
        abandon();
        orLog("delete old pages", () => deleteRetired(folder, filesDeletedPerStore));
        return stored ?? false;
      },
    };
  }

  function commit(draft: string, entry: string, page: Page): boolean {
    if (!(page.expires > Date.now()) || !existsSync(draft)) return false;
    if (page.body.length > maxBytes) throw new Error(`its ${page.body.length} bytes exceed maxBytes, ${maxBytes}`);
    makeRoom(pages, page.body.length, { entries: maxEntries, bytes: maxBytes });
    commitEntry(draft, entry, page, generation?.admits(page, lifetime) ?? true);
    return true;
  }

  function purge(key: string | undefined): void {
    if (key === undefined) return;
    const entry = entryPath(key);
    orThrow(() => {
      for (const name of namesIn(drafts)) if (name.startsWith(key)) removeFile(join(drafts, name));
      removeEntry(entry);
    });
  }

  function retire(): void {
    retirePages(folder);
    // A feed stored between the two steps would stay cached without its file, so nothing would write that again.
    if (removeStaticFiles(folder, webRoot)) retirePages(folder);
  }

  function clear(): void {
    orThrow(retire);
    orLog("delete old pages", () => deleteRetired(folder, filesDeletedPerClear));
  }

  function hold(): { release(): void } {
    const marker = orLog("pause storing", () => placeHold(folder));
    const resume = (): void => orLog("resume storing", () => (marker === undefined ? undefined : removeFile(marker)));
    try {
      clear();
    } catch (error) {
      resume();
      throw error;
    }
    return {
      release(): void {
        // Once more, in case the hold lapsed or could not be placed. The caller has committed, so this must not throw.
        orLog("be cleared", retire);
        resume();
      },
    };
  }

  return {
    read,
    begin,
    beginFile,
    lock,
    followClock,
    write: (key, page) => begin(key).store(page),
    purge,
    clear,
    hold,
    stats: () => ({ ...usageOf(pages), maxEntries, maxBytes }),
  };
}

function completed(page: NewPage, latestExpiry: number): Page {
  const body = typeof page.body === "string" ? Buffer.from(page.body) : page.body;
  const headers = Object.entries(page.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]);
  return {
    body,
    headers: Object.fromEntries(headers),
    etag: page.etag ?? etagOf(body),
    expires: Math.min(page.expires ?? latestExpiry, latestExpiry),
  };
}

function checkNumber(name: string, value: number, least: number): void {
  if (Number.isFinite(value) && value >= least) return;
  throw new RangeError(`The cache's ${name} must be a number, ${least} or more, but is the ${typeof value} ${value}.`);
}
