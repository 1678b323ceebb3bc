import { XmlRoot } from "../xml/node.ts";
import { toText, type Value } from "../xslt/xpath/values.ts";
import type { BuiltInFunction } from "./definition.ts";

function nodeSet(value: Value): Value {
  if (typeof value === "object") return value;
  const root = new XmlRoot();
  root.appendText(toText(value));
  return root.childNodes;
}

export const functions: Record<string, BuiltInFunction> = {
  "node-set": [1, 1, (_, value) => nodeSet(value)],
  "object-type": [1, 1, (_, value) => (typeof value === "object" ? "node-set" : typeof value)],
};
