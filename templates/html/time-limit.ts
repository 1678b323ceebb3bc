import { type Context, createContext, runInContext } from "node:vm";

const maxSeconds = 5;
// Watching the clock costs a thread, which is more than a short text costs.
const alwaysQuickLength = 5000;
let context: Context | undefined;

/** The parsers take quadratic time on some odd input, and only `vm` can interrupt synchronous code. */
export function withinTimeLimit(input: string, work: () => string): string {
  if (input.length < alwaysQuickLength) return work();
  context ??= createContext();
  context.work = work;
  try {
    return runInContext("work()", context, { timeout: maxSeconds * 1000 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new RangeError(
      `The text takes more than ${maxSeconds} seconds to format. Put long runs of *, _, [ or < in a code block.`,
    );
  }
}
