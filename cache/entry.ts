import {
  closeSync,
  existsSync,
  fstatSync,
  futimesSync,
  openSync,
  readFileSync,
  renameSync,
  type Stats,
  writeFileSync,
} from "node:fs";
import { inheritAccess, removeFile, unlessGone } from "./files.ts";
import { md5 } from "./md5.ts";

// An entry is two files: the body, which a web server can send as it is, and KEY.meta, which describes that body.

export interface Page {
  body: Uint8Array;
  /** Names are in lower case. */
  headers: Record<string, string>;
  /** With its quotes, ready for an ETag header. */
  etag: string;
  /** Milliseconds since 1970. */
  expires: number;
}

export interface NewPage {
  body: Uint8Array | string;
  headers?: Record<string, string>;
  /** By default, made from the body. */
  etag?: string;
  /** Ends the page's life before the cache's timeout does. */
  expires?: number | undefined;
}

interface Metadata extends Omit<Page, "body"> {
  stored: number;
  bodyFile: string;
  extension: string;
}

const extensions = new Map([
  ["text/html", "html"],
  ["text/plain", "txt"],
  ["text/css", "css"],
  ["text/javascript", "js"],
  ["application/json", "json"],
  ["application/xml", "xml"],
  ["application/rss+xml", "rss"],
  ["application/atom+xml", "atom"],
  ["image/svg+xml", "svg"],
]);
const allExtensions = [...extensions.values(), "bin"];

/** Only UTF-8 gets a type's extension, since the extension is all that a web server knows of the page. */
function extensionFor(headers: Record<string, string>): string {
  const type = (headers["content-type"] ?? "").toLowerCase().replace(/\s*;\s*charset="?utf-8"?$/, "");
  return extensions.get(type) ?? "bin";
}

/** The key that a body, metadata or draft file belongs to. */
export function keyOfFile(name: string): string | undefined {
  return name[32] === "." ? name.slice(0, 32) : undefined;
}

/** Apache makes its tag of a file's size and time. So the time is taken from the content, and both give the same tag. */
export function etagOf(body: Uint8Array): string {
  const seconds = 2 ** 29 + (Number.parseInt(md5(body).slice(0, 8), 16) % 2 ** 30);
  return `"${body.length.toString(16)}-${(seconds * 1e6).toString(16)}"`;
}

/** In seconds since 1970. Undefined unless the tag is of the kind that `etagOf` makes. */
export function fileTimeOf(etag: string): number | undefined {
  const seconds = Number.parseInt(/^"[0-9a-f]+-([0-9a-f]{13})"$/.exec(etag)?.[1] ?? "", 16) / 1e6;
  return Number.isInteger(seconds) ? seconds : undefined;
}

/** Changes when the file is replaced, cut short or written to, and costs nothing to check. */
function identity(file: Stats): string {
  return `${file.ino} ${file.size} ${file.mtimeMs}`;
}

/** `entry` is the path without an extension. Throws if the files are damaged. */
export function readEntry(entry: string, lifetime: number): Page | undefined {
  const record = unlessGone(() => readFileSync(`${entry}.meta`, "utf8"));
  if (record === undefined) return undefined;
  const json = record.slice(33);
  if (record.slice(0, 32) !== md5(json)) throw new Error(`${entry}.meta is damaged`);
  const { headers, etag, stored, bodyFile, extension, expires: limit }: Metadata = JSON.parse(json);
  const expires = Math.min(limit, stored + lifetime);
  if (expires <= Date.now()) return undefined;

  const path = `${entry}.${extension}`;
  const file = unlessGone(() => openSync(path, "r"));
  if (file === undefined) return undefined;
  try {
    const body = readFileSync(file);
    if (identity(fstatSync(file)) !== bodyFile) throw new Error(`${path} is damaged, or is just being replaced`);
    return { body, headers, etag, expires };
  } finally {
    closeSync(file);
  }
}

/** Fills the existing file `draft` and moves it into place. Fails with ENOENT if the draft has been taken away. */
export function commitEntry(draft: string, entry: string, { body, ...page }: Page, forWebServer: boolean): void {
  const extension = forWebServer ? extensionFor(page.headers) : "bin";
  const file = openSync(draft, "r+");
  let metadata: Metadata;
  try {
    writeFileSync(file, body);
    const fileTime = fileTimeOf(page.etag);
    if (fileTime !== undefined) futimesSync(file, new Date(), fileTime);
    metadata = { ...page, extension, stored: Date.now(), bodyFile: identity(fstatSync(file)) };
  } finally {
    closeSync(file);
  }
  const json = JSON.stringify(metadata);
  writeFileSync(`${draft}.meta`, `${md5(json)}\n${json}`);
  inheritAccess(draft, "file");
  inheritAccess(`${draft}.meta`, "file");

  // The body comes last, so that a crash never leaves one whose expiry is unknown.
  renameSync(`${draft}.meta`, `${entry}.meta`);
  removeBodies(entry, extension);
  renameSync(draft, `${entry}.${extension}`);
  // A rename looks up its two paths in turn, and the cache may have been cleared in between.
  if (!existsSync(`${entry}.meta`)) removeBodies(entry);
}

export function removeEntry(entry: string): void {
  removeBodies(entry);
  removeFile(`${entry}.meta`);
}

function removeBodies(entry: string, except?: string): void {
  for (const extension of allExtensions) {
    if (extension !== except && existsSync(`${entry}.${extension}`)) removeFile(`${entry}.${extension}`);
  }
}
