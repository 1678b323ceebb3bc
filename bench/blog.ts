import { join } from "node:path";
import { scratch } from "../tests/support/scratch.ts";
import { makeSite, siteCommand } from "../tests/support/site.ts";
import { type Post, writeMarkdown } from "./posts.ts";

export async function blogOf(posts: readonly Post[], url?: string): Promise<string> {
  const folder = await makeSite({ url });
  const source = join(scratch(), "posts");
  writeMarkdown(posts, source);
  const { status, stderr } = siteCommand(folder, "import", folder, source);
  if (status !== 0) throw new Error(stderr);
  return folder;
}
