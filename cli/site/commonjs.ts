import { mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type BuildOptions, build, type Metafile, transform } from "esbuild";

/**
 * Bundles into CommonJS files split at each import(). Passenger needs CommonJS, and it starts faster,
 * but esbuild splits only ES modules: so those are made first and converted one by one.
 */
export async function bundleCommonJs(options: BuildOptions): Promise<Metafile> {
  const { outputFiles, metafile } = await build({
    ...options,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
    target: "node20.15",
    outExtension: { ".js": ".cjs" },
    chunkNames: "lib/[name]-[hash]",
    minifyWhitespace: true,
    legalComments: "none",
    logLevel: "silent",
    metafile: true,
    write: false,
  });
  await Promise.all(
    outputFiles.map(async ({ path, text }) => {
      const { code } = await transform(text, {
        sourcefile: basename(path),
        format: "cjs",
        minifyWhitespace: true,
        minifySyntax: true,
        lineLimit: 200,
        supported: { "dynamic-import": false },
        logLevel: "silent",
      });
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, `"use strict";${withoutExportCopy(code)}`);
    }),
  );
  return metafile;
}

/** esbuild wraps a file's getters in a second set, which every CGI request would build and then call through. */
function withoutExportCopy(code: string): string {
  return code.replace(
    /module\.exports=__toCommonJS\((\w+_exports)\)/,
    'module.exports=Object.defineProperty($1,"__esModule",{value:true})',
  );
}
