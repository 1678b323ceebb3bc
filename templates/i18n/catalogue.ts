import { reasonOf, XmlError } from "../xml/error.ts";
import { type PluralRule, readPluralRule } from "./plural.ts";

export interface Entry {
  context?: string;
  id: string;
  plural?: string;
  /** One translation, or one for each plural form. */
  forms: string[];
  fuzzy: boolean;
  /** Zero in a .mo file. */
  line: number;
}

export interface Catalogue {
  messages: Map<string, string[]>;
  pluralForm: PluralRule;
}

/** As in a .mo file. */
export const keyOf = (id: string, context?: string): string => (context === undefined ? id : `${context}\x04${id}`);

/** An XmlError where there is a line, so that it is shown like a fault in a stylesheet. */
export const fault = (reason: string, file: string, line: number): Error =>
  line ? new XmlError(reason, file, line) : new Error(`${file}: ${reason}`);

export function toCatalogue(entries: Entry[], file: string): Catalogue {
  const usable = entries.filter(({ id, fuzzy, forms }) => id !== "" && !fuzzy && forms.some(Boolean));
  const messages = new Map(usable.map(({ id, context, forms }) => [keyOf(id, context), forms]));
  // The header counts even when it is marked fuzzy, as it does for msgfmt.
  const header = entries.find(({ id, context }) => keyOf(id, context) === "");
  try {
    return { messages, pluralForm: readPluralRule(header?.forms[0] ?? "") };
  } catch (error) {
    throw fault(reasonOf(error), file, header?.line ?? 0);
  }
}
