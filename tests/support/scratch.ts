import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const made: string[] = [];
process.on("exit", () => {
  for (const folder of made) rmSync(folder, { recursive: true, force: true });
});

/** A temporary folder, removed when the process ends. Web servers that drop root can enter it. */
export function scratch(): string {
  const folder = mkdtempSync(join(tmpdir(), "skiff-"));
  chmodSync(folder, 0o755);
  made.push(folder);
  return folder;
}
