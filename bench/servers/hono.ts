// Usage: hono PORT PAGE_FILE
import { readFileSync } from "node:fs";
import { serve } from "@hono/node-server";
import { Hono } from "hono";

const page = new Uint8Array(readFileSync(String(process.argv[3])));
const app = new Hono()
  .get("/blog/articles/show/:slug", (context) => context.text(`Article ${context.req.param("slug")}`))
  .get("/:year/:month/:day/:slug/", (context) =>
    context.body(page, 200, { "content-type": "text/html; charset=utf-8" }),
  );

serve({ fetch: app.fetch, hostname: "127.0.0.1", port: Number(process.argv[2]) });
