import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path/posix";
import { expect, test } from "vitest";
import { packagePath } from "../src/node/package-path.js";

/** Expressions hold binders and conditions, which hold expressions, and so do their compilers. */
const RECURSIVE = "model/compile/";

const stemOf = (file: string): string => file.replace(/\.[jt]sx?$/, "");

function importsOf(file: string): string[] {
  const text = readFileSync(packagePath("src", file), "utf8");
  return [...text.matchAll(/(?:from |import\()"(\.[^"]+)"/g)]
    .map(([, path]) => stemOf(join(dirname(file), path)))
    .filter((other) => !(file.startsWith(RECURSIVE) && other.startsWith(RECURSIVE)));
}

const imports = new Map(
  readdirSync(packagePath("src"), { recursive: true, encoding: "utf8" })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => [stemOf(file), importsOf(file)]),
);

test("no imports form a cycle, not even those of types", () => {
  const cycles: string[] = [];
  const visited = new Set<string>();
  const visit = (file: string, path: string[]): void => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    if (visited.has(file)) return;
    visited.add(file);
    for (const other of imports.get(file) ?? []) visit(other, [...path, file]);
  };
  for (const file of imports.keys()) visit(file, []);
  expect(cycles).toEqual([]);
});

test("only the command imports the command's code", () => {
  const users = [...imports].filter(([, others]) => others.some((each) => each.startsWith("cli/")));
  expect(users.map(([file]) => file).filter((file) => !file.startsWith("cli/"))).toEqual([]);
});
