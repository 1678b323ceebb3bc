import type { Nodes } from "hast";

const voidElements = new Set(["br", "col", "hr", "img", "input", "source", "track", "wbr"]);
const references: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\n": "&#10;",
  "\t": "&#9;",
};
const reference = (character: string): string => references[character] ?? character;

/** Quotes are escaped in text too, so every quote in stored markup belongs to an attribute. */
export const escapeText = (text: string): string => text.replace(/[&<>"]/g, reference);

/** XML turns a literal line break or tab in an attribute into a space, and HTML does not. */
export const escapeAttribute = (value: string): string => value.replace(/[&<>"\n\t]/g, reference);

/** Undoes the two functions above, and nothing else. */
export function unescapeStored(text: string): string {
  return text.replace(
    /&[#\w]+;/g,
    (found) => Object.keys(references).find((key) => references[key] === found) ?? found,
  );
}

/** Writes a sanitised tree so that HTML and XML parsers read the same from it. */
export function serialize(node: Nodes): string {
  if (node.type === "text") return escapeText(node.value);
  if (node.type === "root") return node.children.map(serialize).join("");
  if (node.type !== "element") return "";
  const attributes = Object.entries(node.properties)
    .map(([name, value]) => ` ${name}="${escapeAttribute(String(value))}"`)
    .join("");
  if (voidElements.has(node.tagName)) return `<${node.tagName}${attributes}/>`;
  const content = node.children.map(serialize).join("");
  // HTML skips a line break straight after <pre>, and XML does not.
  return `<${node.tagName}${attributes}>${node.tagName === "pre" ? content.replace(/^\n+/, "") : content}</${node.tagName}>`;
}
