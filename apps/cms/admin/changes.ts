import { diffWordsWithSpace } from "diff";
import { type Translator, translatable, type Xml, xml } from "skiff-cgi/templates";

const CONTEXT = 160;
const GIVE_UP_AFTER = 500;
const LABELS = {
  title: translatable("Title"),
  source: translatable("Text"),
  excerpt: translatable("Excerpt"),
  format: translatable("Written in"),
  slug: translatable("Slug"),
  publishAt: translatable("Publish time"),
  tags: translatable("Tags"),
  author: translatable("Author"),
};
type Compared = Partial<Record<keyof typeof LABELS, string>>;

/** The words taken out and put in, for each field that differs. changes.xsl draws it. */
export function changesXml(t: Translator, before: Compared, after: Compared): Xml {
  const fields = (Object.keys(LABELS) as (keyof Compared)[]).map((name) => {
    const [old = "", now = ""] = [before[name], after[name]].map((text) => text?.replace(/\r\n?/g, "\n"));
    return old !== now && xml`<change label="${t.gettext(LABELS[name])}">${wordsXml(old, now)}</change>`;
  });
  return xml`<changes>${fields}</changes>`;
}

function wordsXml(old: string, now: string): Xml[] {
  const parts = diffWordsWithSpace(old, now, { timeout: GIVE_UP_AFTER });
  if (!parts) return [xml`<del>${old}</del><ins>${now}</ins>`];
  return parts.map(({ added, removed, value }) => {
    if (added || removed) return added ? xml`<ins>${value}</ins>` : xml`<del>${value}</del>`;
    const letters = [...value];
    if (letters.length < 3 * CONTEXT) return xml`${value}`;
    return xml`${letters.slice(0, CONTEXT).join("")}<gap/>${letters.slice(-CONTEXT).join("")}`;
  });
}
