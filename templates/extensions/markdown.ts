import { rebaseLinks } from "../html/stored.ts";
import { renderMarkdown } from "../markdown/render.ts";
import { XmlRoot } from "../xml/node.ts";
import { appendXml, markup } from "../xml/template.ts";
import { toText, type Value } from "../xslt/xpath/values.ts";
import type { BuiltInFunction, Call } from "./definition.ts";

function markdown({ render }: Call, text: Value): Value {
  const underMount = (url: string): string => (/^\/(?![/\\])/.test(url) ? `${render.params.root ?? ""}${url}` : url);
  const root = new XmlRoot();
  appendXml(root, markup(rebaseLinks(renderMarkdown(toText(text)), underMount)));
  return [root];
}

export const functions: Record<string, BuiltInFunction> = { markdown: [1, 1, markdown] };
