import type { MiddlewareHandler } from "hono";
import { Endpoint, type Settings } from "./expose.ts";
import { Branch, type BranchOptions, Lazy, Overlay } from "./tree.ts";

/** What holds at one place in the tree. */
interface Scope {
  middleware: readonly MiddlewareHandler[];
  settings: Settings;
}

export interface Match extends Scope {
  endpoint: Endpoint | undefined;
  leftover: readonly string[];
  isIndex: boolean;
}

interface Place extends Scope {
  node: object;
  child: BranchOptions["child"];
}

const top: Scope = { middleware: [], settings: {} };

/**
 * Follows the segments down, then takes the deepest handler. docs/dispatch.md explains the rules.
 * Gives a promise only if it has to wait: for a lazy subtree's first load, or for an async `child`.
 */
export function walk(root: object, segments: readonly string[]): Match | Promise<Match> {
  if (!(root instanceof Overlay)) return descend(root, segments, []);
  return walk(member(root.members, segments[0] ?? "") ? root.members : root.root, segments);
}

function descend(from: object | undefined, segments: readonly string[], trail: Place[]): Match | Promise<Match> {
  for (let next = from; next; ) {
    const place = unwrap(next, trail.at(-1) ?? top);
    if (place.node instanceof Lazy) return place.node.load().then(() => descend(next, segments, trail));
    const segment = segments[trail.length];
    trail.push(place);
    if (segment === undefined) break;
    next = segment === "index" || segment === "default" ? undefined : member(place.node, segment);
    if (next) continue;
    const child = place.child?.(segment);
    if (child instanceof Promise) return child.then((node) => descend(node, segments, trail));
    next = child;
  }
  return deepestHandler(segments, trail);
}

function deepestHandler(segments: readonly string[], trail: readonly Place[]): Match | Promise<Match> {
  // Middleware holds for every address below it, whichever handler answers, so a guard also hides what is missing.
  const deepest = trail.at(-1) as Place;
  for (let depth = trail.length - 1; depth >= 0; depth--) {
    const { node } = trail[depth] as Place;
    const leftover = segments.slice(depth);
    const index = leftover.length === 0 ? member(node, "index") : undefined;
    const handler = node instanceof Endpoint ? node : (index ?? member(node, "default"));
    if (!handler) continue;
    const found = unwrap(handler, deepest);
    if (found.node instanceof Lazy) return found.node.load().then(() => deepestHandler(segments, trail));
    if (found.node instanceof Endpoint) return matchAt(found, leftover, index !== undefined);
  }
  return matchAt(deepest, [], false);
}

function matchAt({ node, middleware, settings }: Place, leftover: readonly string[], isIndex: boolean): Match {
  return { endpoint: node instanceof Endpoint ? node : undefined, leftover, isIndex, middleware, settings };
}

/** Own data properties only: nothing inherited is reachable, and no getter runs. */
function member(node: object, name: string): object | undefined {
  if (node instanceof Endpoint || name === "constructor" || name === "__proto__") return undefined;
  const value: unknown = Object.getOwnPropertyDescriptor(node, name)?.value;
  return typeof value === "object" && value !== null && !Array.isArray(value) ? value : undefined;
}

/** Looks through branches and lazy subtrees. Stops at one that is not loaded yet. */
function unwrap(wrapped: object, { middleware, settings }: Scope): Place {
  const place: Place = { node: wrapped, middleware, settings, child: undefined };
  for (;;) {
    if (place.node instanceof Branch) {
      const { use, settings, child } = place.node.options;
      if (use) place.middleware = [...place.middleware, ...use];
      if (settings) place.settings = { ...place.settings, ...settings };
      place.child = child ?? place.child;
      place.node = place.node.node;
    } else if (place.node instanceof Lazy && place.node.loaded) place.node = place.node.loaded;
    else return place;
  }
}
