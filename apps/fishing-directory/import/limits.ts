export const IMPORT_LIMITS = { bytes: 64 * 1024 * 1024, entries: 200_000, nesting: 100 };

/** Readers call this as they go, so that a huge file is refused before it fills the memory. */
export function checkLimits(line: number, entries: number, nesting = 0): void {
  if (entries > IMPORT_LIMITS.entries) {
    throw new Error(`Line ${line}: the file has more than ${IMPORT_LIMITS.entries} entries. Split it.`);
  }
  if (nesting > IMPORT_LIMITS.nesting) {
    throw new Error(`Line ${line}: folders are nested more than ${IMPORT_LIMITS.nesting} deep. Close each one.`);
  }
}
