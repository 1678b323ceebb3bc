// Preloaded into a site's process. It numbers the calls that change a file or reach the database, and obeys:
//   KILL_AT_CALL=N       SIGKILL at call N, counted from 0. If that call writes a file, half is written first
//   KILL_IN_COMMIT=MS    SIGKILL from another thread, that long after SQLite's first commit has begun
//   KILL_ON_CHANGE=FILE  the same, as soon as that commit has begun to overwrite FILE
//   none                 a last line in the log gives the number of calls and the commit's duration
const fs = require("node:fs");

const { KILL_AT_CALL, KILL_IN_COMMIT, KILL_ON_CHANGE } = process.env;
const killsInCommit = KILL_IN_COMMIT || KILL_ON_CHANGE;
const { writeFileSync } = fs;
// Their number depends on the time of day and on earlier runs, and would shift all other calls.
const uncounted = /\/clock-\w{8}-|\/cache\/old-|\/code-cache/;
const changes = "writeFile appendFile rename unlink rm rmdir mkdir link copyFile truncate futimes chmod".split(" ");
let calls = 0;
let commitTime;
let depth = 0;

function count(name, [target, content, options]) {
  if (depth > 0 || (name.endsWith("Sync") && uncounted.test(String(target)))) return;
  if (String(calls++) !== KILL_AT_CALL) return;
  depth++;
  try {
    if (name === "writeFileSync") writeFileSync(target, content.slice(0, content.length >> 1), options);
  } finally {
    process.kill(process.pid, "SIGKILL");
  }
}

function startAssassin() {
  const state = new Int32Array(new SharedArrayBuffer(8));
  const code = `const { state, delay, file } = require("node:worker_threads").workerData;
    const changed = () => file && require("node:fs").statSync(file).mtimeMs;
    const [before, deadline] = [changed(), Date.now() + 10000];
    Atomics.store(state, 0, 1);
    Atomics.notify(state, 0);
    Atomics.wait(state, 1, 0);
    do Atomics.wait(state, 1, 1, delay);
    while (file && changed() === before && Date.now() < deadline);
    process.kill(process.pid, "SIGKILL");`;
  const workerData = { state, delay: Number(KILL_IN_COMMIT ?? 0.05), file: KILL_ON_CHANGE };
  new (require("node:worker_threads").Worker)(code, { eval: true, workerData, env: {}, execArgv: [] });
  Atomics.wait(state, 0, 0);
  Atomics.store(state, 1, 1);
  Atomics.notify(state, 1);
}

function firstCommit(commit) {
  if (killsInCommit) startAssassin();
  const started = performance.now();
  commit();
  commitTime = performance.now() - started;
  if (killsInCommit) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
}

function watch(owner, name) {
  const original = owner[name];
  owner[name] = function (...values) {
    count(name, values);
    const call = () => original.apply(this, values);
    depth++;
    try {
      return values[0] === "commit" && commitTime === undefined ? firstCommit(call) : call();
    } finally {
      depth--;
    }
  };
}

for (const name of changes) watch(fs, `${name}Sync`);
// The moment after the answer.
watch(process, "reallyExit");

const sqlite = process.getBuiltinModule?.("node:sqlite");
if (sqlite) watch(sqlite.DatabaseSync.prototype, "exec");
if (sqlite) watch(sqlite.StatementSync.prototype, "run");
const { dlopen } = process;
process.dlopen = (libsql, ...rest) => {
  dlopen(libsql, ...rest);
  for (const name of ["databaseExecSync", "statementRun"]) watch(libsql.exports, name);
};

process.on("exit", () => fs.writeSync(2, `${JSON.stringify({ calls, commitTime })}\n`));
