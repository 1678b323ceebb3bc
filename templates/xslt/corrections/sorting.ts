// XSLT 1.0 section 10: xsl:sort also works in xsl:apply-templates, takes attribute value templates, and is stable.
import { stringValue } from "../../xml/markup.ts";
import type { XmlNode } from "../../xml/node.ts";
import type { Instruction } from "../instruction.ts";
import type { Scope } from "../scope.ts";
import { toNumber, toText } from "../xpath/values.ts";
import { isForwardsCompatible } from "./fallback.ts";

function plainOrder<T extends string | number>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** By code unit, as in libxslt, unless the stylesheet asks for a language or a case order. */
function textOrder(key: Instruction, scope: Scope): (a: string, b: string) => number {
  const language = key.template("lang", scope);
  const caseOrder = key.template("case-order", scope);
  if (!language && !caseOrder) return plainOrder;
  const caseFirst = caseOrder === "upper-first" ? "upper" : "lower";
  try {
    return new Intl.Collator([language?.replaceAll("_", "-") || "en", "en"], { caseFirst }).compare;
  } catch {
    // Intl throws on a malformed language, which is only a hint here.
    return new Intl.Collator("en", { caseFirst }).compare;
  }
}

/** Compares two positions in `nodes`. */
function comparer(key: Instruction, nodes: readonly XmlNode[], scope: Scope): (a: number, b: number) => number {
  const order = key.template("order", scope) ?? "ascending";
  if (order !== "ascending" && order !== "descending" && !isForwardsCompatible(key.node))
    throw key.error('the order must be "ascending" or "descending".');
  const sign = order === "descending" ? -1 : 1;
  const selects = key.attribute("select") !== undefined;
  const texts = nodes.map((node, at) =>
    selects ? toText(key.evaluate("select", scope.clone(nodes, at))) : stringValue(node),
  );
  if (key.template("data-type", scope) === "number") {
    const numbers = texts.map(toNumber).map((number) => (Number.isNaN(number) ? Number.NEGATIVE_INFINITY : number));
    return (a, b) => sign * plainOrder(numbers[a] as number, numbers[b] as number);
  }
  const compare = textOrder(key, scope);
  return (a, b) => sign * compare(texts[a] as string, texts[b] as string);
}

export function sorted(nodes: readonly XmlNode[], scope: Scope, { sortKeys }: Instruction): readonly XmlNode[] {
  if (sortKeys.length === 0) return nodes;
  const comparers = sortKeys.map((key) => comparer(key, nodes, scope));
  const positions = [...nodes.keys()].sort((a, b) => comparers.reduce((order, compare) => order || compare(a, b), 0));
  return positions.map((position) => nodes[position] as XmlNode);
}
