/** A fault in an XML document or a stylesheet. The message starts with the place. */
export class XmlError extends Error {
  override readonly name = "XmlError";
  readonly file: string;
  readonly line: number;
  readonly column: number | undefined;

  constructor(reason: string, file: string, line: number, column?: number) {
    super(`${file}, line ${line}${column === undefined ? "" : `, column ${column}`}: ${reason}`);
    this.file = file;
    this.line = line;
    this.column = column;
  }
}

export function errorAt(reason: string, file: string, text: string, offset: number): XmlError {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return new XmlError(reason, file, lines.length, (lines.at(-1)?.length ?? 0) + 1);
}

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
