import { once } from "node:events";
import { type IncomingHttpHeaders, request } from "node:http";
import { connect } from "node:net";
import { buffer } from "node:stream/consumers";

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
  text: string;
}

export interface Sending {
  method?: string;
  headers?: Record<string, string>;
  /** A list is sent chunked. */
  body?: string | Uint8Array | Uint8Array[];
  /** Another loopback address to send from. */
  from?: string;
}

/** Unlike fetch, this sends the target and the headers as they are written, and follows no redirect. */
export async function send(port: number, target: string, sending: Sending = {}): Promise<Answer> {
  const { body, headers, from, method = body ? "POST" : "GET" } = sending;
  const options = { host: "127.0.0.1", port, path: target, method, headers, localAddress: from, agent: false };
  const outgoing = request(options);
  if (Array.isArray(body)) for (const chunk of body) outgoing.write(chunk);
  outgoing.end(Array.isArray(body) ? undefined : body);
  const [incoming] = await once(outgoing, "response");
  // A server that has answered may hang up on the rest of the upload.
  outgoing.on("error", () => {});
  const bytes = await buffer(incoming);
  return { status: incoming.statusCode, headers: incoming.headers, body: bytes, text: bytes.toString() };
}

/** Writes `message` to the port and returns all that comes back. With `hangUp`, the sending side is closed after it. */
export async function sendRaw(port: number, message: string, { hangUp = false } = {}): Promise<string> {
  const socket = connect(port, "127.0.0.1");
  if (hangUp) socket.end(message);
  else socket.write(message);
  return (await buffer(socket)).toString();
}
