import * as z from "zod/mini";
import { type Endpoint, expose } from "./expose.ts";

interface Fetcher {
  fetch(request: Request, env?: object): Response | Promise<Response>;
}

/** Puts a Hono app, or anything with `fetch`, into the tree. It sees the path below its place. */
export function mount(app: Fetcher, { crossSite = false } = {}): Endpoint {
  const options = { path: z.array(z.string()), methods: ["*"], trailingSlash: "any" as const, crossSite };
  return expose(options, ({ path, request, context }) => {
    const url = new URL(request.url);
    const slash = url.pathname.endsWith("/") && path.length > 0 ? "/" : "";
    url.pathname = `/${path.map(encodeURIComponent).join("/")}${slash}`;
    const { method, headers, body, signal } = request;
    return app.fetch(new Request(url, { method, headers, body, signal, duplex: "half" } as RequestInit), context.env);
  });
}
