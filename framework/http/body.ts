import type { BodyLimits } from "./limits.ts";
import type { MultiDict } from "./multidict.ts";

interface Reading {
  form: Promise<MultiDict<string | File>>;
  cleanUps: (() => void)[];
}

const readings = new WeakMap<Request, Reading>();

/** The posted form, read once for middleware and handler alike. The parsers load only now. */
export function readForm(request: Request, limits: BodyLimits = {}): Promise<MultiDict<string | File>> {
  const begun = readings.get(request);
  if (begun) return begun.form;
  const cleanUps: Reading["cleanUps"] = [];
  const form = import("./parse-body.ts").then(({ parseBody }) =>
    parseBody(request, limits, (cleanUp) => cleanUps.push(cleanUp)),
  );
  readings.set(request, { form, cleanUps });
  return form;
}

/** Removes the temporary files behind a request's uploads. */
export function releaseForm(request: Request): void {
  const reading = readings.get(request);
  if (!reading) return;
  const release = (): void => {
    for (const cleanUp of reading.cleanUps.splice(0)) cleanUp();
  };
  release();
  // Again, for a handler that answered without waiting for the body.
  reading.form.then(release, release);
}
