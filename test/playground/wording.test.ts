import { expect, test } from "vitest";
import { compile, load, type QlacError } from "../../src/index.js";
import { forThePage } from "../../src/playground/views/wording.js";

async function hintFor(text: string, files: Record<string, string>): Promise<string> {
  const { diagnostics } = await load(text, { files, dataFiles: Object.keys(files) })
    .then((model) => compile(model))
    .catch((failure: QlacError) => failure);
  return forThePage(diagnostics[0]).hint;
}

test.each([
  ["param a", {}, "supply it in a data file, by Add or Upload"],
  ["set S", {}, "list them in a table that gives `S`, or in JSON"],
  ["var x", { "my data.csv": "1,2\n3,4" }, "or name it under Gives, below the file"],
  ["var x", { "a.json": "[1]" }, "or name it under Gives, below the file"],
  ["var x; x <= 1 or x >= 2", {}, "or use the native search, which needs no bounds"],
  ["var x; x > 1", {}, "on the command line: set the margin with --margin"],
])("the advice on %s speaks of the page", async (text, files, words) => {
  expect(await hintFor(text, files)).toContain(words);
});
