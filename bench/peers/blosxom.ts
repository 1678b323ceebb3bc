import { mkdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { renderMarkdown } from "../../templates/index.ts";
import { scratch } from "../../tests/support/scratch.ts";
import { checkPage, runCgi } from "../cgi-request.ts";
import type { Contender } from "../measure.ts";
import type { Post } from "../posts.ts";

/** Blosxom with its built-in flavour and no plugin, showing `shown`. */
export function blosxom(posts: readonly Post[], shown: Post): Contender {
  const folder = scratch();
  for (const { category, slug, title, markdown, day } of posts) {
    const file = join(folder, "data", category, `${slug}.txt`);
    mkdirSync(join(folder, "data", category), { recursive: true });
    writeFileSync(file, `${title}\n${renderMarkdown(markdown)}`);
    utimesSync(file, new Date(day), new Date(day));
  }
  const config = join(folder, "blosxom.conf");
  writeFileSync(config, `$datadir = '${folder}/data'; $plugin_dir = ''; $plugin_state_dir = '${folder}'; 1;\n`);
  const variables = { BLOSXOM_CONFIG_FILE: config, PATH_INFO: `/${shown.category}/${shown.slug}.html` };
  return { run: () => checkPage(runCgi(["/usr/lib/cgi-bin/blosxom"], variables), shown) };
}
