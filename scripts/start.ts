import { existsSync } from "node:fs";
import { runCommand } from "../cli/program.ts";
import { buildCode } from "../cli/site/build.ts";
import { createSite } from "../cli/site/create.ts";

const folder = ".sample-site";
const url = `http://127.0.0.1:${process.env.PORT ?? 8080}`;
const abilities = { createSite, buildCode };

const prepare = existsSync(folder) ? ["build", folder] : ["new", "cms", folder, "--sample"];
// A sample should start without questions, so its password is generated.
process.stdin.isTTY = false;
await runCommand([...prepare, "--url", url], abilities);
if (!process.exitCode) await runCommand(["serve", folder], abilities);
