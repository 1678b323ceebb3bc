import core from "highlight.js/lib/core";
import apache from "highlight.js/lib/languages/apache";
import bash from "highlight.js/lib/languages/bash";
import c from "highlight.js/lib/languages/c";
import cpp from "highlight.js/lib/languages/cpp";
import csharp from "highlight.js/lib/languages/csharp";
import css from "highlight.js/lib/languages/css";
import diff from "highlight.js/lib/languages/diff";
import dockerfile from "highlight.js/lib/languages/dockerfile";
import go from "highlight.js/lib/languages/go";
import haskell from "highlight.js/lib/languages/haskell";
import ini from "highlight.js/lib/languages/ini";
import java from "highlight.js/lib/languages/java";
import javascript from "highlight.js/lib/languages/javascript";
import json from "highlight.js/lib/languages/json";
import kotlin from "highlight.js/lib/languages/kotlin";
import llvm from "highlight.js/lib/languages/llvm";
import lua from "highlight.js/lib/languages/lua";
import makefile from "highlight.js/lib/languages/makefile";
import markdown from "highlight.js/lib/languages/markdown";
import nginx from "highlight.js/lib/languages/nginx";
import perl from "highlight.js/lib/languages/perl";
import php from "highlight.js/lib/languages/php";
import powershell from "highlight.js/lib/languages/powershell";
import python from "highlight.js/lib/languages/python";
import r from "highlight.js/lib/languages/r";
import ruby from "highlight.js/lib/languages/ruby";
import rust from "highlight.js/lib/languages/rust";
import scss from "highlight.js/lib/languages/scss";
import shell from "highlight.js/lib/languages/shell";
import sql from "highlight.js/lib/languages/sql";
import swift from "highlight.js/lib/languages/swift";
import typescript from "highlight.js/lib/languages/typescript";
import x86asm from "highlight.js/lib/languages/x86asm";
import xml from "highlight.js/lib/languages/xml";
import yaml from "highlight.js/lib/languages/yaml";
import { escapeText } from "../html/serialize.ts";

const languages = {
  apache,
  bash,
  c,
  cpp,
  csharp,
  css,
  diff,
  dockerfile,
  go,
  haskell,
  ini,
  java,
  javascript,
  json,
  kotlin,
  llvm,
  lua,
  makefile,
  markdown,
  nginx,
  perl,
  php,
  powershell,
  python,
  r,
  ruby,
  rust,
  scss,
  shell,
  sql,
  swift,
  typescript,
  x86asm,
  xml,
  yaml,
};
const maxHighlightedLength = 50_000;
/** The grammars take quadratic time in the length of a word. */
const overlongWord = /\b\w{1001}/;

let highlighter: typeof core | undefined;

function createHighlighter(): typeof core {
  const created = core.newInstance();
  for (const [name, language] of Object.entries(languages)) created.registerLanguage(name, language);
  created.registerAliases("asm", { languageName: "x86asm" });
  created.registerAliases("llvm-ir", { languageName: "llvm" });
  created.registerAliases("xslt", { languageName: "xml" });
  return created;
}

/** `info` is what follows the fence: `rust`, `rust,ignore`, `js {linenos=true}`, `{.python}`. */
export function codeBlock(code: string, info = ""): string {
  const language = /^\{?\.?([\w+#-]+)/.exec(info)?.[1]?.toLowerCase();
  if (!language) return `<pre><code>${escapeText(code)}\n</code></pre>\n`;
  highlighter ??= createHighlighter();
  const content =
    highlighter.getLanguage(language) && code.length <= maxHighlightedLength && !overlongWord.test(code)
      ? highlighter.highlight(code, { language, ignoreIllegals: true }).value
      : escapeText(code);
  return `<pre><code class="language-${language}">${content}\n</code></pre>\n`;
}
