export const IMPORT_LIMITS = { bytes: 64 * 1024 * 1024, links: 200_000 };
