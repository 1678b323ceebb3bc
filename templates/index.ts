export { cleanHtml } from "./html/clean.ts";
export { embedOrigins } from "./html/embeds.ts";
export { plainText, rebaseLinks } from "./html/stored.ts";
export { translatable } from "./i18n/message.ts";
export { openTranslator } from "./i18n/open.ts";
export type { Translator } from "./i18n/translator.ts";
export { renderMarkdown } from "./markdown/render.ts";
export { createViews, type RenderedView, type Views } from "./views/views.ts";
export { markup, type Xml, type XmlValue, xml, xmlDocument } from "./xml/template.ts";
