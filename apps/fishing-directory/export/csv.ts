import { headings } from "../import/csv-columns.ts";
import { guardFormulas } from "../import/formulas.ts";
import type { Source } from "./source.ts";

type Values = Partial<Record<keyof typeof headings, string | number | null>>;

function row(values: Values): string {
  const cells = Object.keys(headings).map((column) => guardFormulas(String(values[column as keyof Values] ?? "")));
  return `${cells.map((cell) => (/[",;\t\n\r]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(",")}\r\n`;
}

export async function* writeCsv(source: Source): AsyncGenerator<string> {
  const nodes = [source.trees.flat(1), source.trees.flat(2)];
  const order = new Map<number | null, number>(nodes.flatMap((tree) => tree.map(({ id }, index) => [id, index + 1])));
  const filing = (node1: number | null, node2: number | null): Values => ({
    category1: source.path(node1),
    category2: source.path(node2),
    order1: order.get(node1),
    order2: order.get(node2),
  });

  // Without a byte-order mark, Excel takes UTF-8 for the local code page.
  yield `\ufeff${row(headings)}`;
  for await (const website of source.websites()) {
    yield row({ ...website, feed: website.feed_url, ...filing(website.node1_id, website.node2_id) });
  }
  for (const { id, tree } of nodes.flat()) {
    const isNamedElsewhere = source.isUsed(id) || source.trees.children(tree, id).length > 0;
    if (!isNamedElsewhere) yield row(tree === 1 ? filing(id, null) : filing(null, id));
  }
}
