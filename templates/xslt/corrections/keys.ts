// XSLT 1.0 section 12.2: a key may have several declarations and several values a node, and exists in every document.
import { rootOf, type XmlNode } from "../../xml/node.ts";
import type { Engine } from "../engine.ts";
import { Scope } from "../scope.ts";
import { axes } from "../xpath/axes.ts";
import { eachText } from "../xpath/functions.ts";
import { inDocumentOrder, type Value } from "../xpath/values.ts";

type Index = Map<string, XmlNode[]>;

export class Keys {
  private readonly engine: Engine;
  private readonly indexes = new Map<XmlNode, Map<string, Index>>();
  private readonly building = new Set<string>();

  constructor(engine: Engine) {
    this.engine = engine;
  }

  find(name: string, values: Value, near: XmlNode): readonly XmlNode[] {
    const root = rootOf(near);
    const indexes = this.indexes.get(root) ?? new Map<string, Index>();
    this.indexes.set(root, indexes);
    const index = indexes.get(name) ?? this.build(name, root);
    indexes.set(name, index);
    const found = eachText(values).map((text) => index.get(text) ?? []);
    return found.length === 1 ? (found[0] as XmlNode[]) : inDocumentOrder(found.flat());
  }

  private build(name: string, root: XmlNode): Index {
    const declarations = this.engine.stylesheet.keys.get(name);
    if (!declarations) throw new Error(`there is no xsl:key named "${name}".`);
    if (this.building.has(name)) throw new Error(`the key "${name}" is defined in terms of itself.`);
    const index: Index = new Map();
    const add = (node: XmlNode): boolean => {
      const scope = new Scope(this.engine, [node]);
      for (const declaration of declarations) {
        if (!declaration.pattern("match").some(({ matches }) => matches(node, scope))) continue;
        for (const text of eachText(declaration.evaluate("use", scope))) {
          const nodes = index.get(text) ?? [];
          if (nodes.at(-1) !== node) nodes.push(node);
          index.set(text, nodes);
        }
      }
      return node.attributes.some(add);
    };
    this.building.add(name);
    try {
      axes["descendant-or-self"](root, add);
    } finally {
      this.building.delete(name);
    }
    return index;
  }
}
