import { dirname } from "node:path";
import { startCgi } from "../../../framework/hosts/cgi-start.ts";

const folder = dirname(__dirname);
startCgi(folder, async () => (await import("./load.ts")).open(folder));
