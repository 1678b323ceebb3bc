import { Tokenizer } from "htmlparser2";

export interface Tag {
  /** In lower case, as the names of the attributes are. An end tag's starts with a slash. */
  name: string;
  attributes: Map<string, string>;
  isEmpty: boolean;
  line: number;
  /** From here to the next tag. */
  text: string;
}

/** The tags of HTML or careless XML, in order. No tree is built: bookmark files do not nest as HTML would. */
export function readTags(source: string, take: (tag: Tag) => void): void {
  let tag: Tag | undefined;
  let [name, value] = ["", ""];
  let [line, lineEnd] = [1, source.indexOf("\n")];

  const begin = (prefix: string, start: number, end: number): void => {
    if (tag) take(tag);
    for (; lineEnd >= 0 && lineEnd < start; line++) lineEnd = source.indexOf("\n", lineEnd + 1);
    const tagName = prefix + source.slice(start, end).toLowerCase();
    tag = { name: tagName, attributes: new Map(), isEmpty: false, line, text: "" };
  };
  const addText = (text: string): void => {
    if (tag) tag.text += text;
  };
  const ignore = (): void => {};

  const tokenizer = new Tokenizer(
    {},
    {
      onopentagname: (start, end) => begin("", start, end),
      onclosetag: (start, end) => begin("/", start, end),
      onselfclosingtag() {
        if (tag) tag.isEmpty = true;
      },
      onattribname(start, end) {
        [name, value] = [source.slice(start, end).toLowerCase(), ""];
      },
      onattribdata(start, end) {
        value += source.slice(start, end);
      },
      onattribentity(code) {
        value += String.fromCodePoint(code);
      },
      onattribend() {
        if (!tag?.attributes.has(name)) tag?.attributes.set(name, value);
      },
      ontext: (start, end) => addText(source.slice(start, end)),
      ontextentity: (code) => addText(String.fromCodePoint(code)),
      onend: () => tag && take(tag),
      onopentagend: ignore,
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
    },
  );
  tokenizer.write(source);
  tokenizer.end();
}
