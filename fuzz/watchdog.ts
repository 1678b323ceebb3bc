import { Worker } from "node:worker_threads";

// A loop that never ends blocks every timer of its own thread, so another thread watches.
const watcher = `
  const { state, bytes, file } = require("node:worker_threads").workerData;
  const fs = require("node:fs");
  let seen = 0;
  let since = 0;
  setInterval(() => {
    const now = process.cpuUsage().user;
    if (state[0] !== seen || state[1] < 0) [seen, since] = [state[0], now];
    if (now - since < 10e6) return;
    fs.writeFileSync(file, bytes.subarray(0, state[1]));
    fs.writeSync(2, "FAILED: a hang. The input is in " + file + "\\n");
    process.kill(process.pid, "SIGKILL");
  }, 1000);`;

/** Gives a function to call with each input, and with none when idle. Ten CPU seconds on one end the process. */
export function startWatchdog(file: string): (input?: Buffer) => void {
  const state = new Int32Array(new SharedArrayBuffer(8)).fill(-1);
  const bytes = new Uint8Array(new SharedArrayBuffer(65_536));
  new Worker(watcher, { eval: true, execArgv: [], workerData: { state, bytes, file } }).unref();
  return (input) => {
    if (input) bytes.set(input);
    Atomics.store(state, 1, input?.length ?? -1);
    Atomics.add(state, 0, 1);
  };
}
