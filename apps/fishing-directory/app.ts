import { contentSecurityPolicy, defineSite, robots } from "skiff-cgi";
import type { Tables } from "./store/schema.ts";

export default defineSite<Tables>({
  migrations: [() => import("./migrations/001-websites.ts"), () => import("./migrations/002-feed-url.ts")],
  root: () => ({
    "robots.txt": robots(),
  }),
  headers: { "content-security-policy": contentSecurityPolicy() },
  setUp: async (directory, options) => (await import("./set-up.ts")).setUp(directory, options),
});
