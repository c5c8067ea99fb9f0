// Writes the EBNF and the railroad diagrams of the parser's grammar into grammar/.
import { writeFileSync } from "node:fs";
import { packagePath } from "../../src/node/package-path.js";
import { grammarFiles } from "./files.js";

for (const [name, text] of grammarFiles()) writeFileSync(packagePath("grammar", name), text);
