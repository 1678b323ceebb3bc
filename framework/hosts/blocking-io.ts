import { readSync, writeSync } from "node:fs";

// Node's stdin and stdout streams take milliseconds to set up, which every CGI request would pay.

export function writeOutput(bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; ) written += whenReady(() => writeSync(1, bytes, written));
}

/** Up to `size` bytes of standard input; none at its end. */
export function readInput(size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  const count = whenReady(() => readSync(0, bytes));
  return bytes.subarray(0, count);
}

/** Some servers hand over non-blocking pipes, which refuse instead of waiting. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}
