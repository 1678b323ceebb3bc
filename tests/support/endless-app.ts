import { defineSite, expose } from "skiff-cgi";
import * as z from "zod/mini";

/** Has a cached page for every name, as a calendar has for every month. */
export default defineSite({
  root: () => ({
    small: expose({ path: [z.string()], cache: true }, ({ path: [name] }) => name),
    large: expose({ path: [z.string()], cache: true }, ({ path: [name] }) => name.padEnd(1_000_000, ".")),
  }),
});
