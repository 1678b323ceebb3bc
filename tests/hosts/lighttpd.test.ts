import { describe } from "node:test";
import { startLighttpd } from "../support/lighttpd.ts";
import { needs } from "../support/needs.ts";
import { probeSite } from "./probe-site.ts";
import { hostSuite } from "./shared-suite.ts";

for (const mountPath of ["", "/blog", "/cgi-bin/index.cgi"]) {
  describe(`lighttpd at ${mountPath}/`, { ...needs("lighttpd"), concurrency: 2 }, () => {
    hostSuite("cgi", mountPath, async () => startLighttpd(await probeSite(mountPath)));
  });
}
