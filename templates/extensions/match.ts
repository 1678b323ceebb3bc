// 4Suite's match() is Python's re.match: the pattern must match at the start of the text.
import { type Context, createContext, runInContext } from "node:vm";
import { toText } from "../xslt/xpath/values.ts";
import type { BuiltInFunction } from "./definition.ts";

const pythonSpellings: Record<string, string> = {
  "\\A": "(?<![^])",
  "\\Z": "(?![^])",
  "(?P<": "(?<",
  "{,": "{0,",
  $: "(?:$|(?=\\n(?![^])))",
};

function compile(pattern: string): RegExp {
  const [head = "", flags = ""] = /^\(\?([imsu]+)\)/.exec(pattern) ?? [];
  const source = pattern
    .slice(head.length)
    .replace(/\\.|\[(?:\\.|[^\]\\])*\]|\(\?P<|\(\?P=(\w+)\)|\{,|\$/gs, (token, group?: string) =>
      group ? `\\k<${group}>` : (pythonSpellings[token] ?? token),
    );
  const sticky = `y${flags.replace("u", "")}`;
  try {
    return new RegExp(source, `${sticky}u`);
  } catch {
    // Unicode mode refuses needless escapes such as \- and \#, which Python allows.
    return new RegExp(source, sticky);
  }
}

let context: Context | undefined;

function match(pattern: string, text: string): boolean {
  const expression = compile(pattern);
  // Only `vm` can interrupt backtracking, but it costs a thread: spare the calls that cannot take long.
  const repeats = pattern.match(/[*+?{|]/g)?.length ?? 0;
  if (!/\)[*+{]/.test(pattern) && (text.length + 2) ** repeats < 1e7) return expression.test(text);
  context ??= createContext();
  context.test = (): boolean => expression.test(text);
  try {
    return runInContext("test()", context, { timeout: 1000 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new RangeError("the pattern takes more than the limit of 1 second. Avoid a repeat inside a repeat.");
  }
}

export const functions: Record<string, BuiltInFunction> = {
  match: [1, 2, ({ node }, pattern, text = [node]) => match(toText(pattern), toText(text))],
};
