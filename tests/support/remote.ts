import { once } from "node:events";
import { createServer, type IncomingMessage, type OutgoingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

export type Route = (response: ServerResponse, request: IncomingMessage) => unknown;

export interface Remote {
  url(path: string): string;
  /** By path; any other gets 404. */
  routes: Record<string, Route>;
  requests: IncomingMessage[];
  count(path: string): number;
  close(): void;
}

/** Other people's websites, on loopback. */
export async function startRemote(routes: Record<string, Route> = {}): Promise<Remote> {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    requests.push(request);
    (routes[request.url ?? ""] ?? reply(404))(response, request);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const { port } = server.address() as AddressInfo;
  return {
    url: (path) => `http://127.0.0.1:${port}${path}`,
    routes,
    requests,
    count: (path) => requests.filter(({ url }) => url === path).length,
    close: () => server.close().closeAllConnections(),
  };
}

export function reply(status: number, body: string | Uint8Array = "", headers: OutgoingHttpHeaders = {}): Route {
  return (response) => response.writeHead(status, headers).end(body);
}
