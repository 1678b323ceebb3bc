import type { ImportRun, Site, SiteDefinition } from "./definition.ts";

export interface ImportReport {
  imported: Record<string, number>;
  skipped: { source: string; reason: string }[];
  warnings: string[];
}

export async function runImport<Db>(
  site: Site<Db>,
  { importFrom }: Pick<SiteDefinition<Db>, "importFrom">,
  source: string,
  options: Pick<ImportRun, "dryRun" | "uploads" | "downloadMedia" | "progress">,
): Promise<ImportReport> {
  if (!importFrom) throw new Error("This app has no importer; give defineSite an importFrom function.");
  const report: ImportReport = { imported: {}, skipped: [], warnings: [] };
  const run: ImportRun = {
    ...options,
    count(kind, amount = 1) {
      report.imported[kind] = (report.imported[kind] ?? 0) + amount;
    },
    skip: (item, reason) => void report.skipped.push({ source: item, reason }),
    warn: (message) => void report.warnings.push(message),
  };
  await (options.dryRun ? importFrom(site, source, run) : site.batch(() => importFrom(site, source, run)));
  return report;
}
