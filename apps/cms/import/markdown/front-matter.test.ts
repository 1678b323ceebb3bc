import assert from "node:assert/strict";
import { test } from "node:test";
import { splitFrontMatter } from "./front-matter.ts";

test("front matter that is nested past the stack is refused in plain words", () => {
  assert.throws(() => splitFrontMatter(`---\ntags: ${"[".repeat(10_000)}\n---\n`), /nested too deeply/);
});
