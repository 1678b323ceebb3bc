import { get as getHttp, type IncomingHttpHeaders } from "node:http";
import { get as getHttps } from "node:https";

export interface Probe {
  status: number;
  headers: IncomingHttpHeaders;
  /** The first 4 kB or so of the body. */
  start: string;
}

const patience = 15_000;

/** An anonymous GET that follows no redirect. Not fetch(), which needs WebAssembly that a small host may not have. */
export function probe(url: URL): Promise<Probe> {
  const get = url.protocol === "https:" ? getHttps : getHttp;
  const options = { agent: false, headers: { "user-agent": "skiff-doctor" }, signal: AbortSignal.timeout(patience) };
  return new Promise((resolve, reject) => {
    get(url, options, (response) => {
      let start = "";
      const finish = (): void => resolve({ status: response.statusCode ?? 0, headers: response.headers, start });
      response.setEncoding("latin1").on("error", reject).on("end", finish);
      response.on("data", (text: string) => {
        start += text;
        if (start.length < 4096) return;
        finish();
        response.destroy();
      });
    }).on("error", reject);
  });
}
