import { type DefaultTreeAdapterTypes, defaultTreeAdapter, html, parseFragment } from "parse5";

const maxDepth = 100;

/** Parses as a browser with scripts off parses the content of a `<div>`. */
export function parseHtml(source: string): DefaultTreeAdapterTypes.ChildNode[] {
  let depth = -1;
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPush(): void {
      if (++depth > maxDepth) {
        throw new RangeError(
          `HTML elements are nested more than ${maxDepth} deep. Look for tags that are never closed.`,
        );
      }
    },
    onItemPop(): void {
      depth--;
    },
  };
  const context = defaultTreeAdapter.createElement("div", html.NS.HTML, []);
  return parseFragment(context, source, { treeAdapter, scriptingEnabled: false }).childNodes;
}
