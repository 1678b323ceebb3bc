import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Clock, markersUntil, readClock } from "./apache-clock.ts";
import { fileTimeOf, type Page } from "./entry.ts";
import { hasCode, inheritAccess, makeFolder, removeFile, unlessGone } from "./files.ts";
import { md5 } from "./md5.ts";

/** The types that Apache sends from the cache, by extension. */
export const apacheTypes = {
  html: "text/html",
  rss: "application/rss+xml",
  atom: "application/atom+xml",
  xml: "application/xml",
  txt: "text/plain",
};

export interface ApacheOptions {
  /** Whatever shapes a page besides its data. Apache sends no page that was stored under other settings. */
  settings: string;
  /** Seconds for which shared caches may keep a page. */
  cdnLifetime: number;
}

interface GenerationRecord {
  expires: number;
  settings: string;
  stamp: string;
}

const clockRefresh = 10 * 60_000;

/** Stands for the headers that the rules add to a page. */
export function stampOf(headers: Record<string, string>, cdnLifetime: number): string {
  const lines = Object.entries(headers).flatMap(([name, value]) =>
    name === "content-type" ? [] : `${name}:${value.trim()}`,
  );
  return md5([cdnLifetime, ...lines.sort()].join("\n")).slice(0, 8);
}

/**
 * The pages stored since the last clear. Apache knows one deadline for them all, set by the first.
 * Its record and markers lie among the pages, so a clear removes them in the same step.
 */
export class Generation {
  readonly #folder: string;
  readonly #webRoot: string;
  readonly #options: ApacheOptions;
  readonly #recordFile: string;
  readonly #clockFile: string;

  constructor(folder: string, webRoot: string, options: ApacheOptions) {
    this.#folder = folder;
    this.#webRoot = webRoot;
    this.#options = options;
    this.#recordFile = join(folder, "pages", "clock-generation");
    this.#clockFile = join(folder, "clock");
  }

  /** Whether Apache may send this page: the rules give it the right headers, and it outlives the generation. */
  admits(page: Page, lifetime: number): boolean {
    const stamp = stampOf(page.headers, this.#options.cdnLifetime);
    const type = page.headers["content-type"]?.toLowerCase();
    const hasKnownType = Object.values(apacheTypes).some((known) => type === `${known}; charset=utf-8`);
    if (!hasKnownType || fileTimeOf(page.etag) === undefined || stamp !== this.#stampInRules()) return false;

    // A little early, to admit the pages that other processes finished a moment before this one.
    const expires = Math.min(page.expires, Date.now() + lifetime - Math.min(lifetime / 20, 5000));
    const record = this.#start({ expires, settings: this.#options.settings, stamp });
    return record?.stamp === stamp && record.settings === this.#options.settings && record.expires <= page.expires;
  }

  /** Whether the cache must be cleared before Apache can be trusted with it again. False where no Apache has called. */
  isOver(): boolean {
    if (!existsSync(this.#recordFile) || !existsSync(this.#clockFile)) return false;
    const record = readJson<GenerationRecord>(this.#recordFile);
    if (!record || record.expires <= Date.now()) return true;
    return record.settings !== this.#options.settings || record.stamp !== this.#stampInRules();
  }

  /** Notes Apache's %{TIME}, for other processes too. True if its zone has changed, which makes the markers wrong. */
  setClock(time: string): boolean {
    const clock = readClock(time, Date.now());
    const known = readJson<Clock>(this.#clockFile);
    if (!clock || (known?.offset === clock.offset && Math.abs(clock.seen - known.seen) < clockRefresh)) return false;
    makeFolder(this.#folder);
    writeFileSync(this.#clockFile, JSON.stringify(clock));
    inheritAccess(this.#clockFile, "file");
    return known !== undefined && known.offset !== clock.offset;
  }

  layMarkers(): void {
    const record = readJson<GenerationRecord>(this.#recordFile);
    if (!record) return;
    const markers = markersUntil(record.expires, Date.now(), readJson<Clock>(this.#clockFile));
    const paths = markers.map((marker) => `${this.#folder}/pages/clock-${record.stamp}-${marker}`);
    if (paths.length === 0 || [paths[0], paths.at(-1)].every((path = "") => existsSync(path))) return;
    try {
      for (const path of paths) if (!existsSync(path)) unlessGone(() => writeFileSync(path, ""));
    } finally {
      // After a clear they would have landed in the next generation, which may end sooner.
      if (readJson<GenerationRecord>(this.#recordFile)?.expires !== record.expires) paths.forEach(removeFile);
    }
  }

  /** Returns the record in force, which is `first` only if there was none. */
  #start(first: GenerationRecord): GenerationRecord | undefined {
    try {
      writeFileSync(this.#recordFile, JSON.stringify(first), { flag: "wx" });
    } catch (error) {
      if (hasCode(error, "EEXIST")) return readJson<GenerationRecord>(this.#recordFile);
      throw error;
    }
    inheritAccess(this.#recordFile, "file");
    this.layMarkers();
    return first;
  }

  #stampInRules(): string | undefined {
    const rules = unlessGone(() => readFileSync(join(this.#webRoot, ".htaccess"), "latin1"));
    return /\/clock-([0-9a-f]{8})-/.exec(rules ?? "")?.[1];
  }
}

function readJson<T>(file: string): T | undefined {
  try {
    return JSON.parse(readFileSync(file, "utf8")) as T;
  } catch {
    return undefined;
  }
}
