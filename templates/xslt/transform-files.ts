import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { parseXml } from "../xml/parse.ts";
import { encode } from "../xml/serialize.ts";
import type { Parameters } from "./corrections/variables.ts";
import { TemplateFolders } from "./folders.ts";
import { Stylesheet, transform } from "./transform.ts";

/** One transformation, in the encoding that xsl:output asks for. Each file can refer to others in its own folder or below. */
export async function transformFiles(
  stylesheetPath: string,
  sourcePath: string,
  params: Parameters = {},
): Promise<Uint8Array> {
  const stylesheet = new Stylesheet(new TemplateFolders([dirname(stylesheetPath)]).open(basename(stylesheetPath)));
  const source = parseXml(readFileSync(sourcePath), sourcePath);
  new TemplateFolders([dirname(sourcePath)]).adopt(source, basename(sourcePath));
  const { text, encoding } = await transform(stylesheet, source, { params });
  return encode(text, encoding);
}
