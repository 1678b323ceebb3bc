import * as z from "zod/mini";
import { expose } from "../../framework/index.ts";

export const tree = {
  blog: { articles: { show: expose({ path: [z.string()] }, ({ path: [slug] }) => `Article ${slug}`) } },
};
