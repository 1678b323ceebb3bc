import { errorAt, XmlError } from "./error.ts";

function detectEncoding(bytes: Buffer): string {
  const start = bytes.toString("latin1", 0, 200);
  if (start.startsWith("\xFF\xFE") || start.startsWith("<\0")) return "utf-16le";
  if (start.startsWith("\xFE\xFF") || start.startsWith("\0<")) return "utf-16be";
  // A UTF-8 byte order mark keeps this from matching, and so wins over the declaration.
  const declared = /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/.exec(start)?.[1];
  // A declaration that could be read one byte at a time is not in UTF-16, whatever it says.
  return declared === undefined || /^utf-?16/i.test(declared) ? "utf-8" : declared;
}

/** The text of an XML file, by its byte order mark or its declaration (XML 1.0 appendix F). */
export function decodeXml(bytes: Uint8Array, file: string): string {
  const encoding = detectEncoding(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  let lenient: InstanceType<typeof TextDecoder>;
  try {
    lenient = new TextDecoder(encoding);
  } catch {
    throw new XmlError(`the encoding "${encoding}" is not supported; save the file as UTF-8.`, file, 1, 1);
  }
  try {
    const strict = new TextDecoder(encoding, { fatal: true });
    // Unless it is streaming, Node 20 and 22 read windows-1252 as Latin-1 and lose the curly quotes.
    return strict.decode(bytes, { stream: strict.encoding !== "utf-8" }) + strict.decode();
  } catch {
    const text = lenient.decode(bytes);
    const reason = `these bytes are not valid ${encoding}; save the file as UTF-8 or declare its encoding.`;
    throw errorAt(reason, file, text, text.indexOf("\uFFFD"));
  }
}
