import { lstatSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Site, SiteDefinition } from "../../framework/site/definition.ts";
import { printable, progressLine } from "../progress.ts";
import { requireFolder, requireFree } from "../targets.ts";

export async function exportFrom(
  site: Site,
  { exportTo }: SiteDefinition,
  target: string,
  { format, force = false }: { format?: string; force?: boolean },
): Promise<void> {
  if (!exportTo) throw new Error("This app has no exporter; give defineSite an exportTo function.");
  const folder = dirname(target);
  requireFolder(folder);
  if (!isEmptyFolder(target)) requireFree(target, force);

  // Written aside and then renamed, so that a failure leaves no half of an export and spoils no earlier one.
  const aside = mkdtempSync(join(folder, ".skiff-export-"));
  const progress = progressLine("Exporting");
  try {
    const draft = join(aside, basename(target));
    await exportTo(site, draft, { format, progress: progress.update });
    const isFolder = statSync(draft).isDirectory();
    if (!(isFolder && isEmptyFolder(target))) requireFree(target, force);
    if (isFolder && statSync(target, { throwIfNoEntry: false })?.isFile()) {
      throw new Error(`${target} is a file, and this export is a folder. Give a new name.`);
    }
    renameSync(draft, target);
  } finally {
    progress.finish();
    rmSync(aside, { recursive: true, force: true });
  }
  console.log(printable(`Wrote ${target}.`));
}

function isEmptyFolder(path: string): boolean {
  return Boolean(lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) && readdirSync(path).length === 0;
}
