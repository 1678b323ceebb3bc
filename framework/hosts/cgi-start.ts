import { earlyHit } from "../caching/early.ts";
import { readConfig } from "../site/config.ts";
import { openSiteCache } from "../site/page-cache.ts";
import { fail, finish, guardOutput, sendBody, sendHead } from "./cgi-output.ts";
import type { HostedSite } from "./hosted.ts";
import { cgiTarget, mountPathOf } from "./request-target.ts";

/** A site's CGI program. Every static import here is paid for by every cache hit. */
export function startCgi(siteFolder: string, load: () => Promise<HostedSite>): void {
  guardOutput();
  answer(siteFolder, load).then(finish, fail);
}

async function answer(siteFolder: string, load: () => Promise<HostedSite>): Promise<void> {
  const config = readConfig(siteFolder);
  const mountPath = mountPathOf(config.url);
  const method = process.env.REQUEST_METHOD ?? "GET";
  const cache = openSiteCache(siteFolder, config);
  if (process.env.REDIRECT_SKIFF_CLOCK) cache.followClock(process.env.REDIRECT_SKIFF_CLOCK);
  const page = earlyHit(cache, {
    method,
    url: cgiTarget(process.env, mountPath),
    header: requestHeader,
  });
  if (page) {
    sendHead(page.status === 304 ? "304 Not Modified" : "200 OK", Object.entries(page.headers));
    if (method !== "HEAD") sendBody(page.body);
    return;
  }

  const { answerCgi } = await import("./cgi.ts");
  const site = await load();
  await answerCgi(site, { mountPath, trustedProxies: config.trustedProxies });
  await site.close();
}

function requestHeader(name: string): string | undefined {
  const variable = `HTTP_${name.toUpperCase().replaceAll("-", "_")}`;
  return process.env[variable] || process.env[`REDIRECT_${variable}`] || undefined;
}
