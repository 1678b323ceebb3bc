import type { XmlNode } from "../xml/node.ts";
import { MAX_CHARACTERS } from "./xpath/values.ts";

const MAX_STEPS = 3_000_000;
const MAX_NODES = 1_000_000;

function refuse(excess: string): never {
  throw new Error(`the stylesheet ${excess}; is a loop or a recursion running away?`);
}

/** What one transformation may spend. Counting, unlike a clock, gives the same verdict on every machine. */
export class Budget {
  private steps = 0;
  private nodes = 0;
  private characters = 0;

  step(count = 1): void {
    this.steps += count;
    if (this.steps > MAX_STEPS) refuse(`takes more than ${MAX_STEPS} steps`);
  }

  /** One node, in the result or in a variable. Returns its text. */
  write(text: string): string {
    if (++this.nodes > MAX_NODES) refuse(`writes more than ${MAX_NODES} nodes`);
    this.characters += text.length;
    if (this.characters > MAX_CHARACTERS) refuse(`writes more than ${MAX_CHARACTERS} characters`);
    return text;
  }

  writeTree(node: XmlNode): void {
    this.write(node.nodeValue || node.nodeName);
    for (const attribute of node.attributes) this.write(attribute.nodeValue);
    for (const child of node.childNodes) this.writeTree(child);
  }
}
