import type { Translator, TranslatorOptions } from "./translator.ts";

/** Reads the catalogues now; keep the result. A request that translates nothing does not load their readers. */
export async function openTranslator(options: TranslatorOptions): Promise<Translator> {
  const { readTranslator } = await import("./translator.ts");
  return readTranslator(options);
}
