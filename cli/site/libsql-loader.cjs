// Stands in for @neon-rs/load and detect-libc in a built site. They search node_modules,
// and ask process.report for the C library, which takes longer than loading libsql does.
const { readdirSync } = require("node:fs");
const { join } = require("node:path");

exports.load = (chunkFolder) => {
  // It would start an idle thread for each of the host's cores, and shared hosts count threads.
  process.env.TOKIO_WORKER_THREADS ??= "1";
  const vendor = join(chunkFolder, "..", "vendor");
  const machine = `${process.platform}-${process.arch}`;
  let cause = "the site has no build of it for this machine";
  for (const name of readdirSync(vendor).filter((entry) => entry.startsWith(`libsql-${machine}`))) {
    try {
      const native = { exports: {} };
      process.dlopen(native, join(vendor, name));
      return native.exports;
    } catch (error) {
      cause = error.message;
    }
  }
  throw new Error(`libsql cannot run on ${machine} (${cause}); use Node 22.16 or later, which has SQLite built in.`);
};
