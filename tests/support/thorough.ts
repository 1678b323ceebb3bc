/** `npm test` runs the long tests at a small size, and `npm run test:thorough` at their full one. */
export function sized<Size>(quick: Size, full: Size): Size {
  return process.env.SKIFF_THOROUGH === "1" ? full : quick;
}
