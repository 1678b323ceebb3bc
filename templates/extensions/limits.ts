const maxTextLength = 10_000_000;

/** Call before building a text that can be far longer than the arguments. */
export function checkLength(length: number): void {
  if (length > maxTextLength) throw new RangeError("the result would be over the limit of 10,000,000 characters.");
}
