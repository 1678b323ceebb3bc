import { writeSettings } from "skiff-cgi";
import { SAMPLE_SETTINGS, sampleArticles } from "./sample.ts";
import { prepareArticle } from "./store/prepare.ts";
import { insertArticle } from "./store/save.ts";
import type { Blog } from "./store/schema.ts";
import { NEW_SITE_TITLE } from "./store/settings.ts";

export async function setUp(blog: Blog, { sample }: { sample: boolean }): Promise<void> {
  const articles = sample ? sampleArticles(Date.now()).map(prepareArticle) : [];
  await blog.write(async (trx) => {
    await writeSettings(trx, sample ? SAMPLE_SETTINGS : { title: NEW_SITE_TITLE });
    for (const article of articles) await insertArticle(trx, article);
  });
}
