// Usage: tsx scripts/check-exports.ts FOLDER...
// Exports each case of the folders as LP and MPS in each formulation, and checks that CBC, GLPK and
// HiGHS reach the answer of its `# expect` line. A file whose M can leak need only be read.
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { FORMULATIONS } from "../src/milp/options.js";
import type { Model } from "../src/model/model.js";
import { loadModelFile } from "../src/load/load-model.js";
import { compileModel } from "../src/solve/compile.js";
import { DiagnosticError } from "../src/syntax/diagnostic.js";
import { readByCbc, readByGlpk, readByHighs } from "./exports/readers.js";

const READERS = { CBC: readByCbc, GLPK: readByGlpk, HiGHS: readByHighs };
const EXPECTATION = /^# expect\b([^:\n]*): *(?:optimal (\S+)|feasible|(infeasible))/gm;
const RELATIVE_ERROR = 1e-5;
const FLAGS = {
  target: { type: "string" },
  margin: { type: "string" },
  data: { type: "string", multiple: true },
  param: { type: "string", multiple: true },
} as const;

type Expected = number | "infeasible";

const tally = { passed: 0, failed: 0, "spoiled by a leak that was warned of": 0 };

function agrees(got: number | string, expected: Expected): boolean {
  if (typeof got === "string" || typeof expected === "string") return got === expected;
  return Math.abs(got - expected) <= RELATIVE_ERROR * Math.max(1, Math.abs(expected));
}

async function checkModel(title: string, model: Model, expected: Expected): Promise<void> {
  for (const formulation of FORMULATIONS.filter((name) => name !== "indicator")) {
    for (const format of ["lp", "mps"] as const) {
      const options = { target: "milp", formulation, format } as const;
      const { text, diagnostics } = await compileModel(model, options);
      const says = (code: string): boolean => diagnostics.some((each) => each.code === code);
      const isNegated = says("mps-objective-negated") && expected !== "infeasible";
      for (const [solver, read] of Object.entries(READERS)) {
        const got = read(text, format);
        if (agrees(got, isNegated ? -expected : expected)) {
          tally.passed++;
        } else if (says("big-m-leak") && (typeof got === "number" || got === "infeasible")) {
          tally["spoiled by a leak that was warned of"]++;
        } else {
          tally.failed++;
          console.log(
            `${title}, ${formulation}, ${format}: expected ${expected}; ${solver} gave ${got}`,
          );
        }
      }
    }
  }
}

async function checkCase(folder: string, name: string): Promise<void> {
  const file = join(folder, name);
  for (const [, flags, optimum, infeasible] of readFileSync(file, "utf8").matchAll(EXPECTATION)) {
    const args = flags.split(" ").filter(Boolean);
    const { target = "milp", margin, data, param } = parseArgs({ args, options: FLAGS }).values;
    if (target !== "milp") continue;
    const { model, diagnostics } = await loadModelFile(file, {
      data: data?.map((value) => value.replace(/[^=]+$/, (path) => resolve(folder, path))),
      param,
      margin: margin === undefined ? undefined : Number(margin),
    });
    if (!model) throw new DiagnosticError(diagnostics);
    await checkModel(file + flags, model, infeasible ? "infeasible" : Number(optimum ?? 0));
  }
}

for (const folder of process.argv.slice(2)) {
  const names = readdirSync(folder).filter((name) => name.endsWith(".qla"));
  for (const name of names.sort()) await checkCase(folder, name);
}
console.log(
  Object.entries(tally)
    .map(([outcome, count]) => `${count} ${outcome}`)
    .join(", "),
);
process.exitCode = tally.failed > 0 || tally.passed === 0 ? 1 : 0;
