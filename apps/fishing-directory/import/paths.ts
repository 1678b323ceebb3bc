/** A category as one text, such as "Europe / Norway". */
export function joinPath(names: readonly string[]): string {
  return names.map((name) => name.replace(/[\\/>]/g, "\\$&")).join(" / ");
}

export function splitPath(text = ""): string[] {
  const names = text.match(/(?:\\[\\/>]|[^/>])+/g) ?? [];
  return names.map((name) => name.replace(/\\([\\/>])/g, "$1").trim()).filter(Boolean);
}
