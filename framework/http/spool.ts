import { appendFileSync, lstatSync, mkdtempSync, openAsBlob, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const uploadPrefix = "skiff-upload-";
const memoryBytes = 1024 * 1024;
const staleAfter = 6 * 60 * 60 * 1000;

export interface Upload {
  append(bytes: Uint8Array): void;
  toFile(name: string, type: string): Promise<File>;
}

/** Holds one request's uploads: small ones in memory, the others in a private temporary folder. */
export class Spool {
  #folder: string | undefined;
  #count = 0;
  #isRemoved = false;

  // Writes are synchronous, so the disk paces the request and nothing is in flight when the folder is removed.
  start(): Upload {
    let held: Uint8Array[] = [];
    let heldBytes = 0;
    let path: string | undefined;
    const flush = (): void => {
      if (this.#isRemoved) throw new Error("The request was answered before its body had been read.");
      path ??= this.#newPath();
      appendFileSync(path, Buffer.concat(held));
      held = [];
      heldBytes = 0;
    };
    return {
      append(bytes) {
        held.push(bytes);
        heldBytes += bytes.length;
        if (heldBytes > memoryBytes) flush();
      },
      async toFile(name, type) {
        if (path === undefined) return new File([Buffer.concat(held)], name, { type });
        flush();
        return new File([await openAsBlob(path)], name, { type });
      },
    };
  }

  readonly remove = (): void => {
    this.#isRemoved = true;
    process.off("exit", this.remove);
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  };

  #newPath(): string {
    if (!this.#folder) {
      removeStale();
      this.#folder = mkdtempSync(join(tmpdir(), uploadPrefix));
      process.on("exit", this.remove);
    }
    return join(this.#folder, String(this.#count++));
  }
}

/** A host may kill a process in the middle of an upload, which leaves its folder behind. */
function removeStale(): void {
  try {
    for (const name of readdirSync(tmpdir()).filter((one) => one.startsWith(uploadPrefix))) {
      const path = join(tmpdir(), name);
      const { uid, mtimeMs } = lstatSync(path);
      const isOurs = uid === (process.getuid?.() ?? uid);
      if (isOurs && Date.now() - mtimeMs > staleAfter) rmSync(path, { recursive: true, force: true });
    }
  } catch {
    // Some hosts forbid listing the temporary folder, and another process may be tidying it too.
  }
}
