import type { AnsweringCache } from "../caching/answer.ts";

/** What a host needs of an application. Any Hono app fits. */
export interface HostedApp {
  fetch(request: Request, env: { remoteAddress?: string }): Response | Promise<Response>;
}

export interface HostedSite extends HostedApp {
  config: { url: string; trustedProxies: readonly string[] };
  publicFolder: string;
  cache: AnsweringCache;
  /** Where other machines may write too: awaited before each request, it drops the pages they have outdated. */
  catchUp?(): Promise<void>;
  close(): void | Promise<void>;
}
