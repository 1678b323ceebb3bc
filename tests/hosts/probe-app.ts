import { randomUUID } from "node:crypto";
import { defineSite, expose, mount } from "skiff-cgi";
import * as z from "zod/mini";
import { probeRoutes, report } from "./probe-routes.ts";

export default defineSite({
  migrations: [],
  root: () => ({
    index: expose(({ url }) => `home of ${url("/")}`),
    cached: expose({ cache: true }, () => `${randomUUID()}${" filler".repeat(30_000)}`),
    request: expose({ path: z.array(z.string()) }, ({ context }) => report(context)),
    probe: mount(probeRoutes),
  }),
});
