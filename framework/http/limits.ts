import { HttpError } from "./errors.ts";

export interface BodyLimits {
  /** The whole body as sent, files included. 2 MB, plus `maxFileBytes` if that is given. */
  maxBytes?: number;
  /** 1,000 unless given. */
  maxFields?: number;
  /** 20 unless given. */
  maxFiles?: number;
  /** One file. `maxBytes` unless given. */
  maxFileBytes?: number;
}

export type Limits = Required<BodyLimits>;

const megabyte = 1024 * 1024;

export function withDefaults({ maxBytes, maxFields = 1000, maxFiles = 20, maxFileBytes }: BodyLimits): Limits {
  const total = maxBytes ?? 2 * megabyte + (maxFileBytes ?? 0);
  return { maxBytes: total, maxFields, maxFiles, maxFileBytes: maxFileBytes ?? total };
}

/** Rounds down, so that whatever keeps to the stated size is accepted. */
export function sizeText(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  const [size, unit] = bytes < megabyte ? [bytes / 1024, "KB"] : [bytes / megabyte, "MB"];
  return `${Math.floor(size * 10) / 10} ${unit}`;
}

export function tooManyBytes({ maxBytes }: Limits): HttpError {
  const values = { limit: sizeText(maxBytes) };
  return new HttpError(413, "This form takes at most {limit}. Go back and send less.", { values });
}

export function tooManyFields({ maxFields: limit }: Limits): HttpError {
  return new HttpError(413, "This form takes at most {limit} fields. Go back and send fewer.", { values: { limit } });
}

export function tooManyFiles({ maxFiles: limit }: Limits): HttpError {
  return new HttpError(413, "Too many files: this form takes {limit}. Go back and send fewer.", { values: { limit } });
}

export function fileTooLarge({ maxFileBytes }: Limits, name: string): HttpError {
  const values = { name, limit: sizeText(maxFileBytes) };
  return new HttpError(413, 'The file "{name}" is larger than {limit}. Go back and choose a smaller one.', { values });
}
