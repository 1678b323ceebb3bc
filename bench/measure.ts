export interface Contender {
  /** Not timed. */
  prepare?(): unknown;
  run(): unknown;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] as number;
}

/** Median milliseconds of each. They take turns, so a busy moment on the machine costs them all alike. */
export async function race<Name extends string>(
  contenders: Record<Name, Contender>,
  rounds = 41,
): Promise<Record<Name, number>> {
  const entries = Object.entries<Contender>(contenders).map(([name, one]) => ({ name, one, times: [] as number[] }));
  for (let round = -2; round < rounds; round++) {
    for (const { one, times } of entries) {
      await one.prepare?.();
      const start = performance.now();
      await one.run();
      if (round >= 0) times.push(performance.now() - start);
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}

export function report(what: string, value: number, target: { atMost?: number; atLeast?: number }, detail = ""): void {
  const { atMost = Number.POSITIVE_INFINITY, atLeast = 0 } = target;
  const wanted = target.atLeast === undefined ? `at most ${atMost}` : `at least ${atLeast}`;
  const verdict = value >= atLeast && value <= atMost ? "met" : "MISSED";
  console.log(`${what.padEnd(52)} ${value.toFixed(2).padStart(7)}  ${`${wanted}: ${verdict}`.padEnd(22)} ${detail}`);
}

/** For a figure that has no target. */
export function note(what: string, value: number, detail = ""): void {
  console.log(`${what.padEnd(52)} ${value.toFixed(2).padStart(7)}  ${"".padEnd(22)} ${detail}`);
}
