import { runInNewContext } from "node:vm";

const maxSeconds = 5;

/** The parsers take quadratic time on some odd input, and only `vm` can interrupt synchronous code. */
export function withinTimeLimit(work: () => string): string {
  try {
    return runInNewContext("work()", { work }, { timeout: maxSeconds * 1000 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new RangeError(
      `The text takes more than ${maxSeconds} seconds to format. Put long runs of *, _, [ or < in a code block.`,
    );
  }
}
