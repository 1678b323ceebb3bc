import type { BuiltInModule } from "./definition.ts";

export const SKIFF_NAMESPACE = "urn:skiff";
export const FOUR_SUITE_NAMESPACE = "http://xmlns.4suite.org/ext";

export interface BuiltIn {
  uri: string;
  /** Local names, separated by white space. Listed here so that function-available() loads nothing. */
  functions?: string;
  elements?: string;
  load(): Promise<BuiltInModule>;
}

/** A module is loaded only for a stylesheet that uses one of its names. Several can share a namespace. */
export const builtIns: readonly BuiltIn[] = [
  { uri: "http://exslt.org/common", functions: "node-set object-type", load: () => import("./exslt-common.ts") },
  {
    uri: FOUR_SUITE_NAMESPACE,
    functions: "gettext ngettext pgettext npgettext",
    elements: "setup-translations gettext ngettext",
    load: async () => (await import("../i18n/extension.ts")).messages,
  },
  {
    uri: SKIFF_NAMESPACE,
    functions: "date direction",
    load: async () => (await import("../i18n/extension.ts")).locale,
  },
];
