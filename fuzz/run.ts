import { mkdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { mutator } from "./mutate.ts";
import type { Target, Targets } from "./target.ts";
import { startWatchdog } from "./watchdog.ts";

const groups: Record<string, () => Promise<{ default: Targets }>> = {
  cgi: () => import("./targets/cgi.ts"),
  paths: () => import("./targets/paths.ts"),
  cookies: () => import("./targets/cookies.ts"),
  importers: () => import("./targets/importers.ts"),
  moving: () => import("./targets/moving.ts"),
  text: () => import("./targets/text.ts"),
};

const [chosen = "all", seconds = "180"] = process.argv.slice(2);
const seed = process.env.SKIFF_FUZZ_SEED ?? String(Date.now());
const findings = join(tmpdir(), "skiff-fuzz");
mkdirSync(findings, { recursive: true });
const watch = startWatchdog(join(findings, "hang"));

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function attempt(target: Target, input: Buffer, isRepeat = false): Promise<"taken" | "refused" | Error> {
  const start = cpuSeconds();
  let outcome: "taken" | "refused" = "taken";
  watch(input);
  try {
    await target.run(input);
  } catch (error) {
    if (!(error instanceof Error)) return new Error(`Something other than an error was thrown: ${error}`);
    if (!target.refuses?.(error)) return error;
    outcome = "refused";
  } finally {
    watch();
  }
  if (cpuSeconds() - start <= 1) return outcome;
  // The first time may have paid for compiling, or for others' garbage.
  return isRepeat ? new Error("It took more than a second, twice.") : attempt(target, input, true);
}

async function fuzz(name: string, target: Target, duration: number): Promise<void> {
  // A sample that is refused would leave the parser's depths unvisited.
  for (const sample of target.samples) await target.run(Buffer.from(sample));
  const next = mutator(target, seed);
  const places = new Set<string>();
  const [start, end] = [cpuSeconds(), Date.now() + duration * 1000];
  let [cases, refused] = [0, 0];
  for (; Date.now() < end; cases++) {
    const input = next();
    const outcome = await attempt(target, input);
    if (outcome === "refused") refused++;
    if (typeof outcome === "string") continue;
    const place = /^ +at (?!.*node:).*/m.exec(outcome.stack ?? "")?.[0] ?? "";
    if (places.has(place)) continue;
    places.add(place);
    const file = join(findings, `${name.replace("/", "-")}-${places.size}`);
    writeFileSync(file, input);
    console.log(`FAILED ${name}, input in ${file}\n  ${String(outcome).slice(0, 400)}\n${place}`);
    process.exitCode = 1;
  }
  const used = (cpuSeconds() - start).toFixed(1);
  console.log(`${name.padEnd(26)} ${cases} cases, ${refused} refused, ${places.size} failures, ${used} s of CPU`);
}

const [groupName = "", targetName] = chosen.split("/");
if (!(Number(seconds) > 0) || !(groupName === "all" || Object.hasOwn(groups, groupName))) {
  throw new Error(`Usage: npm run fuzz -- [all|${Object.keys(groups).join("|")}][/TARGET] [SECONDS]`);
}
console.log(`SKIFF_FUZZ_SEED=${seed}`);
for (const [group, load] of Object.entries(groups)) {
  if (groupName !== "all" && groupName !== group) continue;
  const all = (await load()).default;
  const targets = Object.entries(all).filter(([name]) => name === (targetName ?? name));
  if (targets.length === 0) throw new Error(`The targets of ${group} are ${Object.keys(all).join(", ")}.`);
  for (const [name, target] of targets) await fuzz(`${group}/${name}`, target, Number(seconds) / targets.length);
}
