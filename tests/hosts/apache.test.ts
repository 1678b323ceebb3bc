import { describe } from "node:test";
import { startApache } from "../support/apache.ts";
import { needs } from "../support/needs.ts";
import { probeSite } from "./probe-site.ts";
import { hostSuite } from "./shared-suite.ts";

for (const mountPath of ["", "/blog", "/cgi-bin/index.cgi"]) {
  describe(`Apache at ${mountPath}/`, { ...needs("apache"), concurrency: 2 }, () => {
    hostSuite("cgi", mountPath, async () => startApache(await probeSite(mountPath)));
  });
}
