import type { Db, TreeNumber } from "./schema.ts";

export interface TreeNode {
  id: number;
  tree: TreeNumber;
  parentId: number | null;
  name: string;
}

/** Both trees as they were when loaded. Siblings come in the owner's order. */
export interface Trees {
  node(id: number): TreeNode | undefined;
  /** Null or 0 gives the top level. */
  children(tree: TreeNumber, parentId: number | null): readonly TreeNode[];
  /** From the top down to its parent. */
  ancestors(id: number): TreeNode[];
  /** From the top down to the node itself; empty if there is none. */
  lineage(id: number | null | undefined): TreeNode[];
  /** All below it, each before its children; not the node itself. */
  descendants(id: number): TreeNode[];
  /** A whole tree, each node before its children. The top level has depth 0. */
  flat(tree: TreeNumber): (TreeNode & { depth: number })[];
}

export async function loadTrees(db: Db): Promise<Trees> {
  const nodes = await db
    .selectFrom("nodes")
    .select(["id", "tree", "parent_id as parentId", "name"])
    .orderBy("position")
    .orderBy("id")
    .execute();
  const byId = new Map(nodes.map((node) => [node.id, node]));
  // The top levels stand under -1 and -2.
  const byParent = new Map<number, TreeNode[]>();
  for (const node of nodes) {
    const key = node.parentId ?? -node.tree;
    if (!byParent.has(key)) byParent.set(key, []);
    byParent.get(key)?.push(node);
  }

  function below(key: number, depth = 0): (TreeNode & { depth: number })[] {
    return (byParent.get(key) ?? []).flatMap((node) => [{ ...node, depth }, ...below(node.id, depth + 1)]);
  }
  function ancestors(id: number): TreeNode[] {
    const parent = byId.get(byId.get(id)?.parentId ?? 0);
    return parent ? [...ancestors(parent.id), parent] : [];
  }
  return {
    node: (id) => byId.get(id),
    children: (tree, parentId) => byParent.get(parentId || -tree) ?? [],
    ancestors,
    lineage(id) {
      const node = byId.get(id ?? 0);
      return node ? [...ancestors(node.id), node] : [];
    },
    descendants: (id) => below(id),
    flat: (tree) => below(-tree),
  };
}

/** The ids of a category and all below it; none for 0. */
export function withDescendants(trees: Trees, id: number): number[] {
  return id ? [id, ...trees.descendants(id).map((node) => node.id)] : [];
}

/** The id of the category that took over from a merged or deleted one. */
export async function findHeir(db: Db, formerId: number): Promise<number | undefined> {
  const heirs = db.selectFrom("node_heirs").select("node_id");
  return (await heirs.where("former_id", "=", formerId).executeTakeFirst())?.node_id;
}
