// XSLT 1.0 section 7.7: count and from are full patterns, and the format keeps its leading and trailing punctuation.
import type { XmlNode } from "../../xml/node.ts";
import type { Instruction } from "../instruction.ts";
import type { Scope } from "../scope.ts";
import { axes } from "../xpath/axes.ts";
import { decimalText, toNumber } from "../xpath/values.ts";

type Test = (node: XmlNode) => boolean;

function patternTest(instruction: Instruction, attribute: string, scope: Scope): Test | undefined {
  if (instruction.attribute(attribute) === undefined) return undefined;
  return (node) => instruction.pattern(attribute).some(({ matches }) => matches(node, scope));
}

function countAnywhere(current: XmlNode, counts: Test, starts: Test): number[] {
  let total = 0;
  const visit = (node: XmlNode): boolean => {
    if (counts(node)) total++;
    return starts(node);
  };
  let ancestor = current.parentNode;
  // Preceding nodes and ancestors, merged in reverse document order.
  const visitAncestorsAfter = (order: number): boolean => {
    for (; ancestor && ancestor.order > order; ancestor = ancestor.parentNode) if (visit(ancestor)) return true;
    return false;
  };
  const stopped = visit(current) || axes.preceding(current, (node) => visitAncestorsAfter(node.order) || visit(node));
  if (!stopped) visitAncestorsAfter(-1);
  return [total];
}

function count(scope: Scope, instruction: Instruction): number[] {
  const { nodeType, localName, namespaceUri } = scope.node;
  const isAlike: Test = (node) =>
    node.nodeType === nodeType && node.localName === localName && node.namespaceUri === namespaceUri;
  const counts = patternTest(instruction, "count", scope) ?? isAlike;
  const starts = patternTest(instruction, "from", scope) ?? (() => false);
  const level = instruction.attribute("level") ?? "single";
  if (level === "any") return countAnywhere(scope.node, counts, starts);
  const numbers: number[] = [];
  for (
    let node: XmlNode | undefined = scope.node;
    node && !(node !== scope.node && starts(node));
    node = node.parentNode
  ) {
    if (!counts(node)) continue;
    let position = 1;
    axes["preceding-sibling"](node, (sibling) => {
      if (counts(sibling)) position++;
      return false;
    });
    numbers.unshift(position);
    if (level === "single") break;
  }
  return numbers;
}

export function number(scope: Scope, instruction: Instruction): string {
  const hasValue = instruction.attribute("value") !== undefined;
  const numbers = hasValue ? [Math.round(toNumber(instruction.evaluate("value", scope)))] : count(scope, instruction);
  if (numbers.length === 0) return "";
  // Punctuation stands at the even places and format tokens at the odd ones.
  const parts = (instruction.template("format", scope) ?? "1").split(/([\p{L}\p{N}]+)/u);
  const separator = instruction.template("grouping-separator", scope);
  const size = instruction.template("grouping-size", scope);
  const formatted = numbers.map((value, index) => {
    const at = Math.min(2 * index + 1, parts.length - 2);
    const before = index === 0 ? "" : at > 1 ? parts[at - 1] : ".";
    const token = value > 0 || /^0+1$/.test(parts[at] ?? "") ? (parts[at] ?? "1") : "1";
    if (!Number.isSafeInteger(value) || value < 0) return before + decimalText(value);
    return before + scope.engine.xsltFormatNumber(value, token, separator, size);
  });
  return parts[0] + formatted.join("") + (parts.length > 1 ? parts.at(-1) : "");
}
