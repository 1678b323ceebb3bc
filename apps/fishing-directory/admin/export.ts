import { Readable } from "node:stream";
import { type Endpoint, expose } from "skiff-cgi";
import { exportChunks, type Format } from "../export/index.ts";
import type { Directory } from "../store/schema.ts";

export function exportPages(directory: Directory): object {
  const download = (format: Format, type: string): Endpoint =>
    expose(() => {
      const body = Readable.toWeb(Readable.from(exportChunks(directory, format))) as ReadableStream;
      const disposition = `attachment; filename="directory.${format}"`;
      return new Response(body, {
        headers: { "content-type": `${type}; charset=utf-8`, "content-disposition": disposition },
      });
    });
  return {
    bookmarks: download("html", "text/html"),
    opml: download("opml", "text/x-opml"),
    csv: download("csv", "text/csv"),
  };
}
