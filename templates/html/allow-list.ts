import type { Schema } from "hast-util-sanitize";

const words = (list: string): string[] => list.trim().split(/\s+/);

const allowedElements = words(`
  a abbr address article aside audio b bdi bdo blockquote br caption cite code col colgroup dd del details dfn div
  dl dt em figcaption figure footer h1 h2 h3 h4 h5 h6 header hgroup hr i iframe img input ins kbd li mark meter nav
  ol p picture pre progress q rp rt ruby s samp section small source span strong sub summary sup table tbody td
  tfoot th thead time tr track u ul var video wbr`);

/** Obsolete elements and today's spelling of each. */
export const renamedElements = new Map([
  ["acronym", "abbr"],
  ["center", "div"],
  ["listing", "pre"],
  ["strike", "s"],
  ["tt", "code"],
  ["xmp", "pre"],
]);

/** Removed with all they hold, which a reader may miss. */
export const activeElements = words("applet embed math script select svg textarea");
/** Removed with all they hold, which was never shown. */
export const unseenElements = words("base link meta noembed noframes param style template title");
/** Replaced by what they hold, which no longer works as it did. */
export const interactiveElements = words("button canvas form map object");
/** Replaced by what they hold, and nothing is lost. Unknown elements go the same way. */
const wrapperElements = words(`
  big blink body data dialog fieldset font head html label legend main marquee menu nobr noscript optgroup option`);

export function isHtmlElement(name: string): boolean {
  const lists = [allowedElements, activeElements, unseenElements, interactiveElements, wrapperElements];
  return renamedElements.has(name) || lists.some((list) => list.includes(name));
}

const media = words("src controls loop muted preload");
const cell = words("colspan rowspan headers valign width");
const web = ["http", "https"];

/** Attributes go by their HTML names: the sanitiser takes whatever keys the tree has. */
export const schema: Schema = {
  tagNames: allowedElements,
  strip: [...activeElements, ...unseenElements],
  attributes: {
    "*": [
      ...words("id class title lang dir aria-label aria-describedby aria-hidden"),
      ["align", "left", "center", "right", "justify"],
    ],
    a: words("href name rel hreflang"),
    audio: media,
    blockquote: ["cite"],
    col: ["span", "width"],
    colgroup: ["span"],
    del: ["cite", "datetime"],
    details: ["open"],
    iframe: words("src width height allowfullscreen loading"),
    // The only data URLs are raster images, which cannot hold a script.
    img: [
      ["src", /^(?!data:)/, /^data:image\/(png|jpeg|gif|webp|avif)[;,]/],
      ...words("srcset sizes alt width height loading"),
    ],
    input: ["checked", ["type", "checkbox"]],
    ins: ["cite", "datetime"],
    li: ["value"],
    meter: words("value min max low high optimum"),
    ol: words("start reversed type"),
    progress: ["value", "max"],
    q: ["cite"],
    source: words("src srcset sizes type media"),
    table: ["width"],
    td: cell,
    th: [...cell, "scope", "abbr"],
    time: ["datetime"],
    track: words("src kind srclang label default"),
    video: [...media, ...words("poster width height playsinline")],
  },
  required: { input: { type: "checkbox", disabled: "" } },
  protocols: {
    href: [...web, ...words("mailto tel sms ftp irc ircs xmpp matrix gemini gopher magnet geo news")],
    src: [...web, "data"],
    srcset: web,
    cite: web,
    poster: web,
  },
  ancestors: {},
  // Ids stay as written, or links to them would break. Pages run no script that an id could mislead.
  clobber: [],
  allowComments: false,
  allowDoctypes: false,
};
