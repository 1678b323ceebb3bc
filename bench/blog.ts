import { join } from "node:path";
import { scratch } from "../tests/support/scratch.ts";
import { makeSite, siteCommand } from "../tests/support/site.ts";
import { inventPosts, type Post, writeMarkdown } from "./posts.ts";

export async function blogOf(posts: readonly Post[], url?: string): Promise<string> {
  const folder = await makeSite({ url });
  const source = join(scratch(), "posts");
  writeMarkdown(posts, source);
  const { status, stderr } = siteCommand(folder, "import", folder, source);
  if (status !== 0) throw new Error(stderr);
  return folder;
}

let common: Promise<string> | undefined;

/** The blog of 300 posts, made once a run, and the post whose page is asked for. */
export async function commonBlog(): Promise<{ folder: string; posts: Post[]; shown: Post }> {
  const posts = inventPosts(300);
  common ??= blogOf(posts);
  return { folder: await common, posts, shown: posts[150] as Post };
}
