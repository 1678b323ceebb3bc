import { setImmediate } from "node:timers/promises";
import { Busboy, type BusboyInstance } from "@fastify/busboy";
import { HttpError } from "./errors.ts";
import { fileTooLarge, type Limits, tooManyFields, tooManyFiles } from "./limits.ts";
import type { Spool } from "./spool.ts";

type Entry = [string, string | File];

export async function readMultipart(
  chunks: AsyncIterable<Uint8Array>,
  type: string,
  limits: Limits,
  spool: Spool,
): Promise<Entry[]> {
  const parser = openParser(type, limits);
  const parts: (() => Promise<Entry | undefined>)[] = [];
  const outcome: { failure?: unknown } = {};
  let settle = (): void => {};
  const settled = new Promise<void>((resolve) => {
    settle = resolve;
  });
  const fail = (error: unknown): void => {
    outcome.failure ??= error;
    settle();
  };
  let files = 0;

  parser.on("field", (name, value) => {
    if (name !== undefined) parts.push(async () => [unescapeName(name), value]);
  });
  parser.on("file", (name, stream, sentName, _encoding, mediaType) => {
    const fileName = unescapeName(sentName ?? "");
    const upload = spool.start();
    let isChosen = false;
    const count = (): void => {
      if (!isChosen && ++files > limits.maxFiles) fail(tooManyFiles(limits));
      isChosen = true;
    };
    // A file input left empty is sent as a part with neither name nor content.
    if (fileName) count();
    stream.on("data", (bytes: Uint8Array) => {
      count();
      try {
        if (!outcome.failure) upload.append(bytes);
      } catch (error) {
        fail(error);
      }
    });
    stream.on("limit", () => fail(fileTooLarge(limits, fileName)));
    stream.on("error", () => fail(malformed()));
    if (name === undefined) return;
    parts.push(async () => (isChosen ? [unescapeName(name), await upload.toFile(fileName, mediaType)] : undefined));
  });
  parser.on("fieldsLimit", () => fail(tooManyFields(limits)));
  parser.on("partsLimit", () => fail(tooManyFields(limits)));
  parser.on("error", () => fail(malformed()));
  parser.on("finish", settle);

  for await (const chunk of chunks) {
    parser.write(chunk);
    // The parser reports in later ticks, and must have its say before more is read.
    await setImmediate();
    if (outcome.failure) throw outcome.failure;
  }
  parser.end();
  await settled;
  if (outcome.failure) throw outcome.failure;
  const entries = await Promise.all(parts.map((finish) => finish()));
  return entries.filter((entry) => entry !== undefined);
}

function openParser(type: string, { maxBytes, maxFields, maxFiles, maxFileBytes }: Limits): BusboyInstance {
  const limits = { fieldSize: maxBytes, fields: maxFields, fileSize: maxFileBytes, parts: maxFields + maxFiles + 1 };
  try {
    return new Busboy({ headers: { "content-type": type }, limits });
  } catch {
    throw malformed();
  }
}

function malformed(): HttpError {
  return new HttpError(400, "The form data is malformed. Send it again.");
}

/** Browsers write a quotation mark in a name as %22, and leave every other percent sign alone. */
function unescapeName(name: string): string {
  return name.replaceAll("%22", '"');
}
