import assert from "node:assert/strict";
import { join } from "node:path";
import type { Blog } from "../apps/cms/store/schema.ts";
import { openBlog } from "../tests/support/blog.ts";
import { scratch } from "../tests/support/scratch.ts";

export const origin = "http://127.0.0.1:8080";
export const blog: Blog = await openBlog({ folder: join(scratch(), "site"), url: `${origin}/blog`, sample: true });

/** Fails if the blog answers with an error of its own. */
export async function ask(target: string, init?: RequestInit): Promise<Response> {
  const response = await blog.fetch(new Request(origin + target, init));
  await response.arrayBuffer();
  assert.ok(response.status < 500, `${target} gave a ${response.status}.`);
  return response;
}
