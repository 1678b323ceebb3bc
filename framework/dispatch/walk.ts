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

/** Follows the segments down, then takes the deepest handler. docs/dispatch.md explains the rules. */
export async function walk(root: object, segments: readonly string[]): Promise<Match> {
  if (root instanceof Overlay)
    return walk(member(root.members, segments[0] ?? "") ? root.members : root.root, segments);
  const trail: Place[] = [];
  for (let next: object | undefined = root; next; ) {
    const above = trail.at(-1) ?? top;
    const place: Place = isWrapped(next) ? await unwrap(next, above) : plain(next, above);
    const segment = segments[trail.length];
    trail.push(place);
    if (segment === undefined) break;
    next = segment === "index" || segment === "default" ? undefined : member(place.node, segment);
    if (!next && place.child) next = await place.child(segment);
  }

  // Middleware holds for every address below it, whichever handler answers, so a guard also hides what is missing.
  const deepest = trail.at(-1) as Place;
  for (let depth = trail.length - 1; depth >= 0; depth--) {
    const place = trail[depth] as Place;
    const leftover = segments.slice(depth);
    if (place.node instanceof Endpoint) return matchAt(plain(place.node, deepest), leftover, false);
    const index = leftover.length === 0 ? member(place.node, "index") : undefined;
    const handler = index ?? member(place.node, "default");
    if (!handler) continue;
    const found = isWrapped(handler) ? await unwrap(handler, deepest) : plain(handler, deepest);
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

function isWrapped(node: object): node is Lazy | Branch {
  return node instanceof Lazy || node instanceof Branch;
}

function plain(node: object, { middleware, settings }: Scope): Place {
  return { node, middleware, settings, child: undefined };
}

async function unwrap(wrapped: object, above: Scope): Promise<Place> {
  const place = plain(wrapped, above);
  while (isWrapped(place.node)) {
    if (place.node instanceof Lazy) {
      place.node = await place.node.load();
      continue;
    }
    const { use, settings, child } = place.node.options;
    if (use) place.middleware = [...place.middleware, ...use];
    if (settings) place.settings = { ...place.settings, ...settings };
    place.child = child ?? place.child;
    place.node = place.node.node;
  }
  return place;
}
