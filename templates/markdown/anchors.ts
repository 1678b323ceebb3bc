/** Gives the headings of one text their ids by GitHub's rule, which authors' `#links` already assume. */
export function createAnchors(): (heading: string) => string {
  const repeats = new Map<string, number>();
  return (heading) => {
    const base =
      heading
        .normalize("NFC")
        .toLowerCase()
        .replace(/[^\p{L}\p{M}\p{N}_ -]|\p{Variation_Selector}/gu, "")
        .replaceAll(" ", "-") || "section";
    let id = base;
    while (repeats.has(id)) {
      const count = (repeats.get(base) ?? 0) + 1;
      repeats.set(base, count);
      id = `${base}-${count}`;
    }
    repeats.set(id, 0);
    return id;
  };
}
