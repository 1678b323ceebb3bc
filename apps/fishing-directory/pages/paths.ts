// Paths below the site's root: ready for site.url().

/** 0 or nothing stands for any category of that tree. */
export function pathOfListing(node1?: number | null, node2?: number | null): string {
  return node2 ? `/${node1 ?? 0}/${node2}` : `/${node1 || ""}`;
}

export function pathOfNode({ id, tree }: { id: number; tree: number }): string {
  return tree === 1 ? pathOfListing(id) : pathOfListing(0, id);
}

/** Not below the listing: once the files had made a folder named 10, Apache would redirect /10 to /10/. */
export function pathOfNodeFeeds(id: number): string {
  return `/category/${id}/`;
}

export function pathOfWebsite(id: number): string {
  return `/website/${id}`;
}
