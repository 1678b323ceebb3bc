import { dirname } from "node:path";
import { startPassenger } from "../../../framework/hosts/passenger.ts";

const folder = dirname(__dirname);
startPassenger(folder, async () => (await import("./load.ts")).start(folder));
