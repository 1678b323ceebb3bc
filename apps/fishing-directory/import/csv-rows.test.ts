import assert from "node:assert/strict";
import { test } from "node:test";
import { readRows } from "./csv-rows.ts";

test("blank lines count as lines, but not as rows", () => {
  assert.deepEqual(readRows(`\n \na,b\n${"\n".repeat(50_000)}"c\n\nd",e\n\t\n"f,g\n\nh,i\n\n`, ","), [
    { line: 3, cells: ["a", "b"] },
    { line: 50_004, cells: ["c\n\nd", "e"] },
    { line: 50_008, cells: undefined },
    { line: 50_010, cells: ["h", "i"] },
  ]);
});
