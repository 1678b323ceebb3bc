import { serveSite } from "../../framework/hosts/server.ts";
import { openSite } from "../../framework/site/open.ts";
import probeApp from "./probe-app.ts";

await serveSite(openSite(process.argv[2], probeApp), { port: Number(process.argv[3]) });
