import { decodeHTMLStrict } from "entities/decode";
import { escapeUTF8 } from "entities/escape";
import { withEmbeds } from "./embeds.ts";
import { withParagraphs } from "./paragraphs.ts";
import { type Post, setting, withoutShortcodes } from "./shortcodes.ts";

const VERBATIM = new RegExp(
  [
    /<!--(?<comment>[\s\S]*?)(?:-->|$)/,
    /<(?<block>pre|script|style)(?=[\s>])[\s\S]*?(?:<\/\k<block>>|$)/,
    /<(?<inline>code|textarea|svg|math|audio|video|object|iframe)(?=[\s>])(?:(?!<\k<inline>)[\s\S]){0,20000}?<\/\k<inline>>/,
    /(?<!\[)\[(?<name>code|sourcecode)(?<settings>\s[^\]]{0,500})?\](?<listing>(?:(?!\[\k<name>)[\s\S]){0,100000}?)\[\/\k<name>\]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gi",
);
// U+FFFF cannot occur in XML, so no text can be mistaken for a mark.
const MARK = /<pre>\uffff(\d+)\uffff<\/pre>|\uffff(\d+)\uffff/g;

/** The HTML that WordPress would have made of a post's stored text. */
export function contentHtml(stored: string, post: Post): string {
  const held: string[] = [];
  const hold = (html: string): string => `\uffff${held.push(html) - 1}\uffff`;
  const holdBlock = (html: string): string => `<pre>${hold(html)}</pre>`;
  const lostBlocks = new Set<string>();
  let hasBlocks = false;

  const text = stored.replace(/\r\n?/g, "\n").replace(VERBATIM, (whole: string, ...rest: unknown[]) => {
    const { comment, block, inline, settings = "", listing = "" } = rest.at(-1) as Record<string, string | undefined>;
    if (block) return holdBlock(whole);
    if (inline) return hold(inline.toLowerCase() === "code" ? whole.replaceAll("\n", "<br>\n") : whole);
    if (comment === undefined) return holdBlock(listingHtml(settings, listing));
    const name = /^\s*wp:([\w/-]+)/.exec(comment)?.[1];
    hasBlocks ||= name !== undefined;
    if (name && comment.endsWith("/")) lostBlocks.add(name);
    return "";
  });
  if (lostBlocks.size > 0) post.warn(`The export holds no content for these blocks: ${[...lostBlocks].join(", ")}.`);

  const expanded = withEmbeds(withoutShortcodes(text, post));
  const html = hasBlocks ? withLooseParagraphs(expanded) : withParagraphs(expanded);
  return html.replace(/\n{3,}/g, "\n\n").replace(MARK, (_, block, inline) => held[Number(block ?? inline)] ?? "");
}

/** Blocks bring their own paragraphs, and a line end between two tags is only layout. */
function withLooseParagraphs(html: string): string {
  return withParagraphs(html.replace(/>[ \t]*\n(?=[ \t]*<)/g, "> "));
}

function listingHtml(settings: string, listing: string): string {
  const language = /^[\w+#-]+$/.exec(setting(settings, "lang(?:uage)?"))?.[0];
  const code = escapeUTF8(decodeHTMLStrict(listing.replace(/^\n|\n$/g, "")));
  return `<pre><code${language ? ` class="language-${language}"` : ""}>${code}</code></pre>`;
}
