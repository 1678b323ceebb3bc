import { execFileSync, execSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

// Each adds 10 MB to every site. An ARM host runs on the SQLite that Node 22.16 has built in.
const hostTargets = ["linux-x64-gnu"];

/** libsql's native code for Linux hosts, whichever system builds the package. */
export function copyHostBinaries(project: string, folder: string): void {
  const modules = join(project, "node_modules");
  const { version } = JSON.parse(readFileSync(join(modules, "libsql", "package.json"), "utf8"));
  mkdirSync(folder, { recursive: true });
  for (const target of hostTargets) {
    const installed = join(modules, "@libsql", target, "index.node");
    const binary = existsSync(installed) ? installed : fetchBinary(target, version, join(modules, ".cache"));
    copyFileSync(binary, join(folder, `libsql-${target}.node`));
  }
}

function fetchBinary(target: string, version: string, cache: string): string {
  const cwd = join(cache, `libsql-${target}-${version}`);
  mkdirSync(cwd, { recursive: true });
  // Through a shell, because npm is a .cmd file on Windows.
  execSync(`npm pack --prefer-offline --silent --pack-destination . @libsql/${target}@${version}`, { cwd });
  execFileSync("tar", ["-xzf", `libsql-${target}-${version}.tgz`], { cwd });
  return join(cwd, "package", "index.node");
}
