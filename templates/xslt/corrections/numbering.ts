// XSLT 1.0 section 7.7: count and from are full patterns, and the format keeps its leading and trailing punctuation.
import { children } from "../../xml/markup.ts";
import { nameKey } from "../../xml/names.ts";
import type { XmlNode } from "../../xml/node.ts";
import type { Instruction } from "../instruction.ts";
import type { Scope } from "../scope.ts";
import { decimalText, toNumber } from "../xpath/values.ts";
import { numeral } from "./numerals.ts";

type Test = (node: XmlNode) => boolean;
type Previous = (node: XmlNode) => XmlNode | undefined;
type Totals = Map<XmlNode, number>;

function patternTest(instruction: Instruction, attribute: string, scope: Scope): Test | undefined {
  if (instruction.attribute(attribute) === undefined) return undefined;
  return (node) => instruction.pattern(attribute).some(({ matches }) => matches(node, scope));
}

/** An attribute has the position 0, and so no siblings. */
const previousSibling: Previous = (node) => node.parentNode && children(node.parentNode)[node.siblingPosition - 1];

const previousInDocument: Previous = (node) => {
  let previous = previousSibling(node);
  while (previous && children(previous).length > 0) previous = previous.childNodes.at(-1);
  return previous ?? node.parentNode;
};

/** Counts back only as far as the last node whose total is known, so that numbering a list takes linear time. */
function total(node: XmlNode, previous: Previous, counts: Test, known: Totals): number {
  const unknown: XmlNode[] = [];
  let at: XmlNode | undefined = node;
  for (; at && !known.has(at); at = previous(at)) unknown.push(at);
  let sum = (at && known.get(at)) ?? 0;
  for (const next of unknown.reverse()) {
    if (counts(next)) sum++;
    known.set(next, sum);
  }
  return sum;
}

function knownTotals(scope: Scope, instruction: Instruction): Totals {
  if (!instruction.hasSteadyPatterns) return new Map();
  const { nodeType, localName, namespaceUri } = scope.node;
  const kind = instruction.attribute("count") ?? nodeType + nameKey(namespaceUri, localName);
  const byKind = scope.remember(instruction, () => new Map<string, Totals>());
  const totals = byKind.get(kind) ?? new Map();
  byKind.set(kind, totals);
  return totals;
}

function count(scope: Scope, instruction: Instruction): number[] {
  const { nodeType, localName, namespaceUri } = scope.node;
  const isAlike: Test = (node) =>
    node.nodeType === nodeType && node.localName === localName && node.namespaceUri === namespaceUri;
  const counts = patternTest(instruction, "count", scope) ?? isAlike;
  const starts = patternTest(instruction, "from", scope) ?? (() => false);
  const known = knownTotals(scope, instruction);
  const level = instruction.attribute("level");
  if (level === "any") {
    return [total(scope.node, (node) => (starts(node) ? undefined : previousInDocument(node)), counts, known)];
  }
  const numbers: number[] = [];
  for (let node: XmlNode | undefined = scope.node; node && !starts(node); node = node.parentNode) {
    if (!counts(node)) continue;
    numbers.unshift(total(node, previousSibling, counts, known));
    if (level !== "multiple") break;
  }
  return numbers;
}

export function number(scope: Scope, instruction: Instruction): string {
  const hasValue = instruction.attribute("value") !== undefined;
  const numbers = hasValue ? [Math.round(toNumber(instruction.evaluate("value", scope)))] : count(scope, instruction);
  if (numbers.length === 0) return "";
  // Punctuation stands at the even places and format tokens at the odd ones.
  const parts = (instruction.template("format", scope) ?? "1").split(/([\p{L}\p{N}]+)/u);
  const style = {
    separator: instruction.template("grouping-separator", scope),
    size: instruction.template("grouping-size", scope),
    traditional: instruction.template("letter-value", scope) === "traditional",
  };
  const formatted = numbers.map((value, index) => {
    const at = Math.min(2 * index + 1, parts.length - 2);
    const before = index === 0 ? "" : at > 1 ? parts[at - 1] : ".";
    if (!Number.isSafeInteger(value) || value < 0) return before + decimalText(value);
    return before + numeral(scope.engine, value, parts[at] ?? "1", style);
  });
  return parts[0] + formatted.join("") + (parts.length > 1 ? parts.at(-1) : "");
}
