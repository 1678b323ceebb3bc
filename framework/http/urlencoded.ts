import { HttpError } from "./errors.ts";
import { type Limits, tooManyFields } from "./limits.ts";

export async function readUrlencoded(
  chunks: AsyncIterable<Uint8Array>,
  type: string,
  limits: Limits,
): Promise<[string, string][]> {
  const decode = decoderFor(/;\s*charset="?([^";\s]+)/i.exec(type)?.[1] ?? "UTF-8");
  const pairs: string[] = [];
  let open = "";
  for await (const chunk of chunks) {
    const [rest, ...started] = Buffer.from(chunk)
      .toString("latin1")
      .split(/&+/, limits.maxFields + 3);
    open += rest;
    for (const next of started) {
      if (open) pairs.push(open);
      open = next;
    }
    if (pairs.length + (open ? 1 : 0) > limits.maxFields) throw tooManyFields(limits);
  }
  if (open) pairs.push(open);
  return pairs.map((pair) => {
    const equals = pair.indexOf("=");
    return equals < 0 ? [decode(pair), ""] : [decode(pair.slice(0, equals)), decode(pair.slice(equals + 1))];
  });
}

/** URLSearchParams would turn text in another encoding into U+FFFD without a word. */
function decoderFor(charset: string): (encoded: string) => string {
  return (encoded) => {
    try {
      return new TextDecoder(charset, { fatal: true, ignoreBOM: true }).decode(percentDecode(encoded));
    } catch {
      throw new HttpError(400, "The form cannot be read as {charset}. Send it as UTF-8.", { values: { charset } });
    }
  };
}

const hexDigits = Array.from({ length: 128 }, (_, code) => Number.parseInt(String.fromCharCode(code), 16));

function percentDecode(encoded: string): Uint8Array {
  const bytes = Buffer.from(encoded, "latin1");
  let length = 0;
  for (let at = 0; at < encoded.length; at++) {
    const code = encoded.charCodeAt(at);
    const escaped = code === 0x25 ? hexDigit(encoded, at + 1) * 16 + hexDigit(encoded, at + 2) : Number.NaN;
    if (Number.isNaN(escaped)) bytes[length++] = code === 0x2b ? 0x20 : code;
    else {
      bytes[length++] = escaped;
      at += 2;
    }
  }
  return bytes.subarray(0, length);
}

function hexDigit(text: string, at: number): number {
  return hexDigits[text.charCodeAt(at)] ?? Number.NaN;
}
