export interface Target {
  /** Small valid inputs, which are mutated. */
  samples: readonly (string | Uint8Array)[];
  /** Pieces of syntax that mutation would hardly find by chance. */
  words?: readonly string[];
  /** Throws an AssertionError for a broken invariant. */
  run(input: Buffer): unknown;
  /** Whether an error is a proper answer to bad input. Without this, every error is a failure. */
  refuses?(error: Error): boolean;
}

export type Targets = Record<string, Target>;

/** A sentence of ours, as against an error that the engine or Node raised. */
export function isExplained(error: Error): boolean {
  if (error.name === "AssertionError" || "code" in error) return false;
  if (error instanceof TypeError || error instanceof ReferenceError || error instanceof URIError) return false;
  return !/call stack|^Invalid (time|array|string|code|regular)/.test(error.message) && /[.?]$/.test(error.message);
}
