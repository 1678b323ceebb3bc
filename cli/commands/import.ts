import type { Site, SiteDefinition } from "../../framework/site/definition.ts";
import { runImport } from "../../framework/site/import-report.ts";
import { printable, progressLine } from "../progress.ts";

export async function importInto(
  site: Site,
  definition: SiteDefinition,
  source: string,
  { json = false, dryRun = false }: { json?: boolean; dryRun?: boolean },
): Promise<void> {
  const progress = progressLine("Importing");
  const options = { dryRun, progress: progress.update };
  const report = await runImport(site, definition, source, options).finally(progress.finish);
  if (json) return console.log(JSON.stringify(report, null, 2));

  for (const { source: item, reason } of report.skipped) console.log(printable(`Skipped ${item}: ${reason}`));
  for (const warning of report.warnings) console.log(printable(`Warning: ${warning}`));
  const counts = Object.entries(report.imported).filter(([, count]) => count > 0);
  const taken = counts.map(([kind, count]) => `${kind}: ${count}`).join(", ") || "nothing";
  console.log(`${dryRun ? "Would import" : "Imported"} ${taken}; skipped ${report.skipped.length}.`);
}
