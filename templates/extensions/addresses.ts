// The addresses of the site, and the query of the request.
import { stringValue } from "../xml/markup.ts";
import { appendElement } from "../xml/names.ts";
import { type XmlNode, XmlRoot } from "../xml/node.ts";
import { allowedText } from "../xml/template.ts";
import { toText, type Value } from "../xslt/xpath/values.ts";
import type { BuiltInFunction, Call } from "./definition.ts";

function queryString(pairs: Value[]): string {
  if (pairs.length % 2 === 1) throw new Error("after the path, each query name needs a value.");
  const query = new URLSearchParams();
  for (let index = 0; index < pairs.length; index += 2) {
    const [name = "", value = ""] = pairs.slice(index, index + 2);
    for (const text of typeof value === "object" ? value.map(stringValue) : [toText(value)]) {
      query.append(toText(name), text);
    }
  }
  return query.toString();
}

function url({ render }: Call, path: Value, ...pairs: Value[]): string {
  // Two leading slashes would name another host.
  const relative = toText(path).replace(/^[/\\\s]+/, "");
  const encoded = relative.replace(/[^!-~]+|["<>\\^`{|}]|%(?![\da-fA-F]{2})/g, encodeURIComponent);
  const query = queryString(pairs);
  const withQuery = (address: string): string => `${address}${address.includes("?") ? "&" : "?"}${query}`;
  return `${render.params.root ?? ""}/${query ? encoded.replace(/^[^#]*/, withQuery) : encoded}`;
}

function absoluteUrl(call: Call, path: Value, ...pairs: Value[]): string {
  const { origin } = call.render.params;
  if (!origin) throw new Error('the parameter "origin" is not set; give it a value such as https://example.org.');
  return origin + url(call, path, ...pairs);
}

function query({ render }: Call, wanted?: Value): XmlNode[] {
  const all = render.once(query, () => {
    const root = new XmlRoot();
    for (const [name, value] of render.query) {
      appendElement(root, "arg", [["name", allowedText(name)]]).appendText(allowedText(value));
    }
    return root.childNodes;
  });
  return wanted === undefined ? all : all.filter((node) => node.attribute("name") === toText(wanted));
}

export const functions: Record<string, BuiltInFunction> = {
  url: [1, Number.POSITIVE_INFINITY, url],
  "absolute-url": [1, Number.POSITIVE_INFINITY, absoluteUrl],
  query: [0, 1, query],
};
