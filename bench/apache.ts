import assert from "node:assert/strict";
import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startApache } from "../tests/support/apache.ts";
import { send } from "../tests/support/http.ts";
import { scratch } from "../tests/support/scratch.ts";
import { commonBlog } from "./blog.ts";
import { checkPage, launcherOf } from "./cgi-request.ts";
import { perSecond, rates } from "./load.ts";
import { note, report } from "./measure.ts";
import { pathOf } from "./posts.ts";

/** One Apache sends the same bytes as a cached page, as a file of the site, and as a file that has no .htaccess. */
export default async function apache(): Promise<void> {
  const { folder, shown } = await commonBlog();
  const bareFolder = scratch();
  const server = await startApache({
    site: folder,
    extraConfig: `Alias /bare "${bareFolder}"\nMaxKeepAliveRequests 0`,
  });
  const paths = { cached: pathOf(shown), asset: "/assets/page.css", bare: "/bare/page.css" };
  try {
    const page = await send(server.port, paths.cached);
    checkPage({ stdout: page.text, stderr: server.errorLog() }, shown);
    mkdirSync(join(folder, "public", "assets"), { recursive: true });
    for (const place of [join(folder, "public", "assets"), bareFolder])
      writeFileSync(join(place, "page.css"), page.body);

    // From here on a request that reaches the launcher is an error, which fails the run.
    chmodSync(launcherOf(folder), 0o644);
    for (const path of Object.values(paths)) assert.equal((await send(server.port, path)).text, page.text, path);
    const { origin } = server;
    const { cached, asset, bare } = rates({
      cached: origin + paths.cached,
      asset: origin + paths.asset,
      bare: origin + paths.bare,
    });
    report("Apache, cached page / file in public/assets", cached / asset, { atLeast: 0.8 }, perSecond(cached, asset));
    note("Apache, cached page / file with no .htaccess", cached / bare, perSecond(cached, bare));
  } finally {
    chmodSync(launcherOf(folder), 0o755);
    await server.stop();
  }
}
