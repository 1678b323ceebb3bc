import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export interface Post {
  slug: string;
  title: string;
  /** YYYY-MM-DD */
  day: string;
  category: string;
  markdown: string;
}

const words = `river line cast tide harbour rope knot sail wind north shore gull net boat keel morning cold deep bright
  slow over under with from the and a of to in mend drift anchor chart compass weather salt stone lantern`.split(/\s+/);

/** The same posts on every run, about 8 kB each, with headings, links, lists and code. */
export function inventPosts(count: number): Post[] {
  let state = 1;
  const word = (): string => {
    state = (state * 48271) % 2147483647;
    return words[state % words.length] as string;
  };
  const phrase = (length: number): string => Array.from({ length }, word).join(" ");
  const section = (): string =>
    [
      `## ${phrase(4)}`,
      `${phrase(90)} [${phrase(2)}](https://example.org/${word()}) *${phrase(3)}* ${phrase(40)}.`,
      `- ${phrase(12)}\n- ${phrase(12)}`,
      `\`\`\`js\nconst ${word()}Count = 1 < 2 && "${phrase(3)}";\n\`\`\``,
      `${phrase(130)}.`,
    ].join("\n\n");
  return Array.from({ length: count }, (_, number) => ({
    slug: `post-${number}`,
    title: `${phrase(5)} ${number}`,
    day: new Date(Date.UTC(2020, 0, 1 - number)).toISOString().slice(0, 10),
    category: `topic-${number % 8}`,
    markdown: Array.from({ length: 5 }, section).join("\n\n"),
  }));
}

export function writeMarkdown(posts: readonly Post[], folder: string): void {
  mkdirSync(folder, { recursive: true });
  for (const { slug, title, day, category, markdown } of posts) {
    writeFileSync(join(folder, `${day}-${slug}.md`), `---\ntitle: ${title}\ncategory: ${category}\n---\n${markdown}\n`);
  }
}

export function pathOf({ day, slug }: Post): string {
  return `/${day.replaceAll("-", "/")}/${slug}/`;
}
