import { createReadStream, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { HttpError } from "./errors.ts";
import { typeOfFile } from "./file-types.ts";

export function sendFile(folders: readonly string[], names: readonly string[], request: Request): Response {
  for (const folder of folders) {
    const path = join(folder, ...names);
    const stats = statsOf(path);
    if (stats?.isFile()) return fileResponse(path, stats, request);
  }
  throw new HttpError(404);
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "ENAMETOOLONG"].includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}

function fileResponse(path: string, { size, mtime }: Stats, request: Request): Response {
  const etag = `"${size.toString(16)}-${mtime.getTime().toString(16)}"`;
  const headers: Record<string, string> = { etag, "last-modified": mtime.toUTCString(), "cache-control": "no-cache" };
  const knownTags = request.headers.get("if-none-match");
  const knownTime = Date.parse(request.headers.get("if-modified-since") ?? "");
  if (knownTags === null ? mtime.getTime() < knownTime + 1000 : knownTags.includes(etag.slice(0, -1))) {
    return new Response(null, { status: 304, headers });
  }

  const sameVersion = (request.headers.get("if-range") ?? etag) === etag;
  const range = sameVersion ? byteRange(request.headers.get("range"), size) : undefined;
  const { start, end } = range ?? { start: 0, end: size - 1 };
  headers["content-type"] = typeOfFile(path);
  headers["content-length"] = String(end - start + 1);
  headers["accept-ranges"] = "bytes";
  if (range) headers["content-range"] = `bytes ${start}-${end}/${size}`;
  const isEmpty = size === 0 || request.method === "HEAD";
  const body = isEmpty ? null : (Readable.toWeb(createReadStream(path, { start, end })) as ReadableStream);
  return new Response(body, { status: range ? 206 : 200, headers });
}

/** One range, which is all that audio and video players ask for. Anything else gets the whole file (RFC 9110, 14.2). */
function byteRange(header: string | null, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? "") ?? [];
  if (!first && !last) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(Number(last), size - 1) : size - 1;
  if (start > end)
    throw new HttpError(416, "That range is outside the file.", { headers: { "content-range": `bytes */${size}` } });
  return { start, end };
}
