// What the form of an expression tells about how few nodes it has to visit. These keep common loops linear.
import type { Step, Syntax } from "./syntax.ts";
import { comparisons } from "./values.ts";

function readsPosition(syntax: Syntax | string): boolean {
  if (typeof syntax === "string") return false;
  switch (syntax.kind) {
    case "call":
      return syntax.name === "position" || syntax.name === "last" || syntax.args.some(readsPosition);
    case "binary":
      return readsPosition(syntax.left) || readsPosition(syntax.right);
    case "negate":
      return readsPosition(syntax.operand);
    case "filter":
      return readsPosition(syntax.subject);
    case "path":
      return readsPosition(syntax.start);
    default:
      return false;
  }
}

/** True if the predicate can be decided from the node alone, without listing its siblings. */
export function ignoresSiblings(predicate: Syntax): boolean {
  const isNeverNumber =
    predicate.kind === "path" ||
    (predicate.kind === "call" && ["not", "contains", "starts-with", "lang", "boolean"].includes(predicate.name)) ||
    (predicate.kind === "binary" &&
      (predicate.operator in comparisons || ["and", "or", "|"].includes(predicate.operator)));
  return isNeverNumber && !readsPosition(predicate);
}

/** The n of a predicate `[n]`. */
export const fixedPosition = (predicate: Syntax | undefined): number | undefined =>
  predicate?.kind === "literal" && typeof predicate.value === "number" ? predicate.value : undefined;

/** Where only the truth of a path matters, a long axis can stop at its first node. */
export function asTest(syntax: Syntax): Syntax {
  const last = syntax.kind === "path" ? syntax.steps.at(-1) : undefined;
  if (syntax.kind !== "path" || !last || !/^(following|preceding|descendant)/.test(last.axis)) return syntax;
  const first: Step = { ...last, predicates: [...last.predicates, { kind: "literal", value: 1 }] };
  return { ...syntax, steps: syntax.steps.with(-1, first) };
}

/** `//a` is one walk of the descendants, unless a predicate counts among siblings. */
export function joinDescents(steps: Step[]): Step[] {
  const joined: Step[] = [];
  for (const step of steps) {
    const last = joined.at(-1);
    const descends = last?.axis === "descendant-or-self" && last.test.kind === "node" && last.predicates.length === 0;
    if (descends && step.axis === "child" && step.predicates.every(ignoresSiblings)) {
      joined[joined.length - 1] = { ...step, axis: "descendant" };
    } else joined.push(step);
  }
  return joined;
}
