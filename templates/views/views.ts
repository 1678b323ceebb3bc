import { toTree, type Xml } from "../xml/template.ts";
import { TemplateFolders } from "../xslt/folders.ts";
import type { Stylesheet } from "../xslt/stylesheet.ts";

export interface RenderedView {
  body: string;
  /** With its charset, which is always UTF-8. */
  mediaType: string;
}

export interface Views {
  /** Transforms `document` with the stylesheet `name`.xsl. */
  render(
    name: string,
    document: Xml,
    options?: { params?: Record<string, string | number | boolean> },
  ): Promise<RenderedView>;
}

/** Earlier folders override later ones by file name. Each stylesheet is read once. */
export function createViews({ folders }: { folders: readonly string[] }): Views {
  const files = new TemplateFolders(folders);
  const stylesheets = new Map<string, Stylesheet>();
  let engine: Promise<typeof import("../xslt/transform.ts")> | undefined;
  return {
    async render(name, document, { params = {} } = {}): Promise<RenderedView> {
      // A request for a feed or a redirect should not pay for loading the engine.
      engine ??= import("../xslt/transform.ts");
      const { Stylesheet, transform } = await engine;
      const stylesheet = stylesheets.get(name) ?? new Stylesheet(files.open(`${name}.xsl`));
      stylesheets.set(name, stylesheet);
      const { text, mediaType } = await transform(stylesheet, toTree(document), { params, encoding: "UTF-8" });
      return { body: text, mediaType: `${mediaType}; charset=utf-8` };
    },
  };
}
