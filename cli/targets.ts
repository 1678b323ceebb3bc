// Checks on a path that a command is about to write.
import { lstatSync, statSync } from "node:fs";

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

export function requireFolder(folder: string): void {
  if (!isFolder(folder)) throw new Error(`There is no folder ${folder}. Make it, or give another path.`);
}

export function requireFree(target: string, force: boolean): void {
  const found = lstatSync(target, { throwIfNoEntry: false });
  if (found && !found.isFile()) throw new Error(`${target} exists and is not a plain file. Give a new name.`);
  if (found && !force) throw new Error(`${target} exists. Give a new name, or add --force to replace it.`);
}
