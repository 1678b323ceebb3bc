import { cpus } from "node:os";

const benchmarks: Record<string, () => Promise<{ default(): Promise<void> }>> = {
  cgi: () => import("./cgi.ts"),
  xslt: () => import("./xslt.ts"),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks);
console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0]?.model}`);
for (const name of names) {
  const load = benchmarks[name];
  if (!load) throw new Error(`There is no benchmark "${name}"; choose from ${Object.keys(benchmarks).join(", ")}.`);
  await (await load()).default();
}
