import * as z from "zod/mini";
import { type Endpoint, expose } from "./expose.ts";

// No dotfile, no "..", and no separator smuggled in as %2F or %5C.
const FileName = z.string().check(z.regex(/^[^./\\\0][^/\\\0]*$/));

/** Serves the files below the folders; the first folder that has the file wins. */
export function files(...folders: string[]): Endpoint {
  return expose({ path: z.array(FileName).check(z.minLength(1)) }, async ({ path, request }) => {
    const { sendFile } = await import("../http/send-file.ts");
    return sendFile(folders, path, request);
  });
}
