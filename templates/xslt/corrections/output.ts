// XSLT 1.0 section 16: xsl:output elements merge by import precedence, and the method defaults by the result's first element.
import { expandName } from "../../xml/names.ts";
import { ELEMENT, isWhitespace, TEXT, words, type XmlNode } from "../../xml/node.ts";
import type { Encoding, OutputFormat } from "../../xml/serialize.ts";
import type { Instruction } from "../instruction.ts";

const mediaTypes = { html: "text/html", xml: "application/xml", text: "text/plain" };
const otherEncodings: Encoding[] = ["UTF-16", "ISO-8859-1", "US-ASCII"];

function defaultMethod(result: XmlNode): "html" | "xml" {
  const first = result.childNodes.find(
    (node) => node.nodeType === ELEMENT || (node.nodeType === TEXT && !isWhitespace(node.nodeValue)),
  );
  return first?.nodeName.toLowerCase() === "html" && first.namespaceUri === "" ? "html" : "xml";
}

export function outputFormat(
  outputs: Instruction[],
  result: XmlNode,
): OutputFormat & { encoding: Encoding; mediaType: string } {
  const holder = (name: string): Instruction | undefined =>
    outputs.findLast((output) => output.attribute(name) !== undefined);
  const setting = (name: string): string | undefined => holder(name)?.attribute(name);
  const method = setting("method") ?? defaultMethod(result);
  if (method !== "html" && method !== "xml" && method !== "text") {
    throw holder("method")?.error(`the output method must be html, xml or text, not "${method}".`);
  }
  const cdataElements = outputs.flatMap((output) => {
    const { namespaces } = output.node;
    return words(output.attribute("cdata-section-elements")).map((name) =>
      expandName(name, namespaces, namespaces.get("")),
    );
  });
  return {
    method,
    // Section 16.1 allows UTF-8 in place of an encoding that is not supported.
    encoding: otherEncodings.find((name) => name === setting("encoding")?.toUpperCase()) ?? "UTF-8",
    mediaType: setting("media-type")?.split(";")[0] ?? mediaTypes[method],
    omitDeclaration: setting("omit-xml-declaration") === "yes",
    standalone: setting("standalone"),
    doctypePublic: setting("doctype-public"),
    doctypeSystem: setting("doctype-system"),
    cdataElements: new Set(cdataElements),
    indent: setting("indent") === "yes",
  };
}
