import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { renderMarkdown } from "../../templates/index.ts";
import { startMariaDb } from "../../tests/support/mariadb.ts";
import { scratch } from "../../tests/support/scratch.ts";
import { checkPage, runCgi } from "../cgi-request.ts";
import type { Contender } from "../measure.ts";
import { type Post, pathOf } from "../posts.ts";

/** WordPress under php-cgi with its default theme and no plugin, showing `shown`. */
export async function wordpress(posts: readonly Post[], shown: Post): Promise<Contender> {
  // A copy, because Debian's wp-config.php reads /etc and keeps its content in /var.
  const folder = join(scratch(), "wordpress");
  mkdirSync(folder);
  execFileSync("sh", ["-c", 'cp -RL /usr/share/wordpress/* "$0"', folder]);
  copyFileSync(join(import.meta.dirname, "wp-config.php"), join(folder, "wp-config.php"));
  const variables = { WORDPRESS_DATABASE: (await startMariaDb()).newDatabaseUrl() };

  const input = JSON.stringify(posts.map((post) => ({ ...post, html: renderMarkdown(post.markdown) })));
  writeFileSync(join(folder, "posts.json"), input);
  const php = (script: string, more = {}): ReturnType<typeof runCgi> =>
    runCgi(["php-cgi"], {
      ...variables,
      REDIRECT_STATUS: "200",
      SCRIPT_NAME: `/${script}`,
      SCRIPT_FILENAME: join(folder, script),
      ...more,
    });
  copyFileSync(join(import.meta.dirname, "wp-fill.php"), join(folder, "wp-fill.php"));
  const { stdout, stderr } = php("wp-fill.php", { REQUEST_URI: "/wp-fill.php" });
  if (!stdout.endsWith(`${posts.length} posts`)) throw new Error(`WordPress was not set up:\n${stdout}\n${stderr}`);
  return { run: () => checkPage(php("index.php", { REQUEST_URI: pathOf(shown) }), shown) };
}
