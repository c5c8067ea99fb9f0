import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { splitDataArgument } from "../src/data/arguments.js";
import { packagePath } from "../src/node/package-path.js";
import type { Example } from "../src/playground/project/examples.js";
import { DEFAULT_SETTINGS } from "../src/playground/project/project.js";

/** It has two variables, and so a picture that shows the whole of it. */
const FIRST = "regions";

const read = (file: string): string => readFileSync(packagePath("examples", file), "utf8");

/** An example's opening comment says what it is, and names the flags to run it with. */
function exampleOf(name: string): Example {
  const content = read(`${name}.qla`);
  const comment = /^(#.*\n)*/.exec(content)![0].replace(/^#|\n/gm, "").trim();
  const data = [...comment.matchAll(/--data (\S+\w)/g)].map(([, argument]) => {
    const { name: gives, file } = splitDataArgument(argument);
    const bytes = readFileSync(packagePath("examples", basename(file)));
    const content = file.endsWith(".xlsx") ? new Uint8Array(bytes) : bytes.toString();
    return { name: basename(file), content, gives };
  });
  return {
    name,
    summary: `${comment.split(/[.;](?: |$)/)[0]}.`,
    project: {
      files: [{ name: `${name}.qla`, content }, ...data],
      settings: { ...DEFAULT_SETTINGS, all: comment.includes("--all") },
    },
  };
}

export function gallery(): Example[] {
  const files = readdirSync(packagePath("examples")).filter((file) => file.endsWith(".qla"));
  return [...new Set([FIRST, ...files.map((file) => basename(file, ".qla"))])].map(exampleOf);
}
