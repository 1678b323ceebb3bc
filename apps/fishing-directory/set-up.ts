import { foldedWords, writeSettings } from "skiff-cgi";
import { SAMPLE_SETTINGS, SAMPLE_WEBSITES } from "./sample.ts";
import { insertWebsites, type WebsiteInput } from "./store/save.ts";
import type { Db, Directory } from "./store/schema.ts";
import { findOrAddPath } from "./store/tree-changes.ts";

const DAY = 24 * 60 * 60 * 1000;
// Shares no factor with the number of samples, so that the newest come from all over the trees.
const SHUFFLE = 17;

export async function setUp(directory: Directory, { sample }: { sample: boolean }): Promise<void> {
  await directory.write(async (trx) => {
    await writeSettings(trx, sample ? SAMPLE_SETTINGS : { title: "My directory" });
    if (sample) await addSamples(trx);
  });
}

async function addSamples(trx: Db): Promise<void> {
  // All places first, so that the manual's examples (/10, /10/20 and /0/20) exist.
  for (const [, place] of SAMPLE_WEBSITES) await findOrAddPath(trx, 1, place.split("/"));
  const websites: WebsiteInput[] = [];
  for (const [index, [title, place, kind, description]] of SAMPLE_WEBSITES.entries()) {
    websites.push({
      title,
      description,
      url: `https://${foldedWords(title).join("-")}.example.org/`,
      node1: await findOrAddPath(trx, 1, place.split("/")),
      node2: await findOrAddPath(trx, 2, kind.split("/")),
      createdAt: Date.now() - (1 + ((index * SHUFFLE) % SAMPLE_WEBSITES.length)) * DAY,
    });
  }
  await insertWebsites(trx, websites);
}
