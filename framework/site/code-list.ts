import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { codeListName } from "./upload-mark.ts";

// app/files.json has a checksum for each file of the build, so that a partial or damaged upload can be told.

const isText = /\.(cjs|js|json|css|svg|xslt?|xml|po|txt)$|LICENSE$/;

/** FTP and Git change the line ends of text, which does it no harm. */
function checksum(file: string): string {
  const bytes = readFileSync(file, "latin1");
  return createHash("sha1")
    .update(isText.test(file) ? bytes.replaceAll("\r", "") : bytes, "latin1")
    .digest("hex");
}

export function writeCodeList(appFolder: string): void {
  const entries = readdirSync(appFolder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(appFolder, name)).isFile() && !name.split(sep).some((part) => part[0] === "."))
    .filter((name) => name !== codeListName)
    .map((name) => name.replaceAll(sep, "/"))
    .sort()
    // The LGPL lets an owner replace this one.
    .map((name) => [name, name === "vendor/xslt-processor.cjs" ? "" : checksum(join(appFolder, name))]);
  writeFileSync(join(appFolder, codeListName), `${JSON.stringify(Object.fromEntries(entries), null, 1)}\n`);
}

/** The same for two builds of the same code. */
export function releaseOf(appFolder: string): string {
  return checksum(join(appFolder, codeListName));
}

/** Those that are missing or not as they were built, by their path in app/. */
export function damagedFiles(appFolder: string, among: (name: string) => boolean = () => true): string[] {
  let list: Record<string, string>;
  try {
    list = JSON.parse(readFileSync(join(appFolder, codeListName), "utf8"));
  } catch {
    return [codeListName];
  }
  return Object.keys(list).filter((name) => {
    const file = join(appFolder, name);
    return among(name) && (!existsSync(file) || (list[name] !== "" && list[name] !== checksum(file)));
  });
}
