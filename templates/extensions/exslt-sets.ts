import { stringValue } from "../xml/markup.ts";
import type { XmlNode } from "../xml/node.ts";
import { toNodes, type Value } from "../xslt/xpath/values.ts";
import type { BuiltInFunction } from "./definition.ts";

type Nodes = readonly XmlNode[];

const ofTwoSets = (run: (first: Nodes, second: Nodes) => Value): BuiltInFunction => [
  2,
  2,
  (_, first, second) => run(toNodes(first), toNodes(second)),
];

function filterByMembership(nodes: Nodes, others: Nodes, isMember: boolean): Nodes {
  const members = new Set(others);
  return nodes.filter((node) => members.has(node) === isMember);
}

function distinct(nodes: Nodes): Nodes {
  const firsts = new Map<string, XmlNode>();
  for (const node of nodes) {
    const text = stringValue(node);
    if (!firsts.has(text)) firsts.set(text, node);
  }
  return [...firsts.values()];
}

function beside(nodes: Nodes, [mark]: Nodes, side: "before" | "after"): Nodes {
  if (!mark) return nodes;
  const index = nodes.indexOf(mark);
  if (index < 0) return [];
  return side === "before" ? nodes.slice(0, index) : nodes.slice(index + 1);
}

export const functions: Record<string, BuiltInFunction> = {
  difference: ofTwoSets((first, second) => filterByMembership(first, second, false)),
  intersection: ofTwoSets((first, second) => filterByMembership(first, second, true)),
  "has-same-node": ofTwoSets((first, second) => filterByMembership(first, second, true).length > 0),
  leading: ofTwoSets((first, second) => beside(first, second, "before")),
  trailing: ofTwoSets((first, second) => beside(first, second, "after")),
  distinct: [1, 1, (_, nodes) => distinct(toNodes(nodes))],
};
