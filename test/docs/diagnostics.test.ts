import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/node/package-path.js";

/** A diagnostic's code is the first argument of a function that makes one, or a constant `code`. */
const MADE_WITH_CODE =
  /(?<=\b(?:error|warning|note|fail|refuse|reject)\(\s*|const code = .*)"([a-z-]+)"/g;
const LISTED_CODE = /^\| `([a-z-]+)` +\|/gm;

const codesIn = (text: string, pattern: RegExp): string[] =>
  [...text.matchAll(pattern)].map(([, code]) => code);

test("docs/diagnostics.md lists each code of the source once, and no other", () => {
  const made = readdirSync(packagePath("src"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts") && !file.endsWith(".generated.ts"))
    .flatMap((file) => codesIn(readFileSync(packagePath("src", file), "utf8"), MADE_WITH_CODE));
  const listed = codesIn(readFileSync(packagePath("docs", "diagnostics.md"), "utf8"), LISTED_CODE);
  expect(listed.sort()).toEqual([...new Set(made)].sort());
});
