import { XmlRoot } from "../xml/node.ts";
import { resultTreeFragments } from "../xslt/corrections/variables.ts";
import { toText, type Value } from "../xslt/xpath/values.ts";
import type { BuiltInFunction } from "./definition.ts";

function nodeSet(value: Value): Value {
  if (typeof value === "object") return resultTreeFragments.has(value) ? [...value] : value;
  const root = new XmlRoot();
  root.appendText(toText(value));
  return root.childNodes;
}

function objectType(value: Value): string {
  if (typeof value !== "object") return typeof value;
  return resultTreeFragments.has(value) ? "RTF" : "node-set";
}

export const functions: Record<string, BuiltInFunction> = {
  "node-set": [1, 1, (_, value) => nodeSet(value)],
  "object-type": [1, 1, (_, value) => objectType(value)],
};
