export { cleanHtml } from "./html/clean.ts";
export { embedOrigins } from "./html/embeds.ts";
export { plainText, rebaseLinks } from "./html/stored.ts";
export { renderMarkdown } from "./markdown/render.ts";
export { createViews, type RenderedView, type Views } from "./views/views.ts";
export { markup, type Xml, type XmlValue, xml, xmlDocument } from "./xml/template.ts";
