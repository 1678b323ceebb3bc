import { translatable } from "skiff-cgi/templates";
import * as z from "zod/mini";
import { directoryDefaults } from "../store/settings.ts";

const TreeName = z.string().check(z.trim(), z.minLength(1), z.maxLength(60));

export const settings = {
  tree1Name: {
    schema: TreeName,
    default: directoryDefaults.tree1Name,
    label: translatable("Name of the first tree of categories"),
  },
  tree2Name: {
    schema: TreeName,
    default: directoryDefaults.tree2Name,
    label: translatable("Name of the second tree of categories"),
  },
  suggestions: {
    schema: z.boolean(),
    default: directoryDefaults.suggestions,
    label: translatable("Let visitors suggest websites"),
    hint: translatable("Nothing is shown until an editor approves it."),
  },
};
