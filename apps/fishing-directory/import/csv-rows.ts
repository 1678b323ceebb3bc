import { CsvError, type Options, parse } from "csv-parse/sync";
import { checkLimits } from "./limits.ts";

export interface Row {
  line: number;
  /** Missing if the line cannot be read. */
  cells?: string[];
}

/** The rows that are not empty. A misplaced quotation mark spoils its own line, and none after it. */
export function readRows(text: string, delimiter: string): Row[] {
  const bytes = Buffer.from(text);
  const rows: Row[] = [];
  let [offset, line] = [0, 1];

  const endOfLine = (from: number): number => bytes.indexOf("\n", from) + 1 || bytes.length;
  function add(cells: string[] | undefined, end: number): void {
    if (!cells || cells.some((cell) => cell.trim())) rows.push({ line, cells });
    // The header is no entry.
    checkLimits(line, rows.length - 1);
    moveTo(end);
  }

  /** Also passes the blank lines after `end`, which the parser does not report. */
  function moveTo(end: number): void {
    const isAtBlank = (): boolean => offset < bytes.length && !bytes.toString("utf8", offset, endOfLine(offset)).trim();
    for (; offset < end || isAtBlank(); line++) offset = endOfLine(offset);
  }

  /** Adds rows until `end` or a fault, whose code it gives. */
  function read(end: number, options: Options = {}): string | undefined {
    const start = offset;
    try {
      parse(bytes.subarray(start, end), {
        delimiter,
        record_delimiter: "\n",
        relax_column_count: true,
        skip_empty_lines: true,
        trim: true,
        ...options,
        on_record: (cells, info) => void add(cells, start + info.bytes),
      });
      return undefined;
    } catch (error) {
      if (error instanceof CsvError) return error.code;
      throw error;
    }
  }

  moveTo(0);
  for (let fault = read(bytes.length); fault; fault = read(bytes.length)) {
    // A mark within a bare cell, as in 12" rod, is just text. After any other fault, trust only the one line.
    const [start, end] = [offset, fault === "INVALID_OPENING_QUOTE" ? bytes.length : endOfLine(offset)];
    read(end, { relax_quotes: true, trim: false, to: 1 });
    if (offset === start) add(undefined, endOfLine(offset));
  }
  return rows;
}
