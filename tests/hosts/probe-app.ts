import { randomUUID } from "node:crypto";
import { defineSite, expose, mount } from "skiff-cgi";
import { probeRoutes } from "./probe-routes.ts";

export default defineSite({
  migrations: [],
  root: () => ({
    index: expose(({ url }) => `home of ${url("/")}`),
    cached: expose({ cache: true }, () => `${randomUUID()}${" filler".repeat(30_000)}`),
    probe: mount(probeRoutes),
  }),
});
