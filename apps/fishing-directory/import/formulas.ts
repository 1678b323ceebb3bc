// Where the list separator is not a comma, a spreadsheet also starts a cell after a semicolon, tab or line break.
const cellStart = /(?<=^|[;\t\n\r])/.source;
const formula = /(?=(?:['"]|[^\S\t\n\r])*[=+\-@＝＋－＠])/.source;
const unguarded = new RegExp(cellStart + formula, "g");
const guarded = new RegExp(`${cellStart}'${formula}`, "g");

/** Text that already has an apostrophe gets another, so that the guard can always be undone. */
export const guardFormulas = (text: string): string => text.replace(unguarded, "'");

export const unguardFormulas = (text: string): string => text.replace(guarded, "");
