// Usage: dispatcher PORT
import { serve } from "@hono/node-server";
import { createApp } from "../../framework/index.ts";
import { tree } from "./tree.ts";

serve({ fetch: createApp(tree).fetch, hostname: "127.0.0.1", port: Number(process.argv[2]) });
