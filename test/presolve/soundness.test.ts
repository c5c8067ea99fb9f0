// For a long hunt: RANDOM_RUNS=20000 RANDOM_SEED=7 npx vitest run test/presolve/soundness
import { expect, test } from "vitest";
import { snapToColumns } from "../../src/dnf/feasibility.js";
import { presolve as tightenBounds } from "../../src/dnf/presolve.js";
import { printProgram } from "../../src/dnf/print.js";
import type { DisjunctiveProgram, Row } from "../../src/dnf/program.js";
import { Random } from "../../src/generate/random.js";
import { unitForm, valueAt } from "../../src/model/affine.js";
import { withNativeDefaults } from "../../src/native/options.js";
import { solveNative } from "../../src/native/solve.js";
import { rowHolds } from "../../src/numerics/row-test.js";
import { largestCoefficient } from "../../src/presolve/arithmetic.js";
import { Postsolve } from "../../src/presolve/postsolve.js";
import { presolve, QUICK, STAGES, withoutUnusedColumns } from "../../src/presolve/presolve.js";
import { isInfeasible } from "../../src/presolve/reduction.js";
import { removeFixedColumns } from "../../src/presolve/reductions/fixed-columns.js";
import { runs } from "../support/effort.js";
import { planted, UNITS } from "./planted.js";

const RUNS = Number(process.env.RANDOM_RUNS ?? runs(60, 1000));
const FIRST_SEED = 1_000_000 * Number(process.env.RANDOM_SEED ?? 0);
const TOLERANCE = 1e-6;
const REDUCTIONS = [removeFixedColumns, ...QUICK, ...STAGES.flat()];

function isSolution(program: DisjunctiveProgram, point: Float64Array, tolerance: number): boolean {
  const { columns, rows, disjunctions } = program;
  const holds = (row: Omit<Row, "origin">) => rowHolds(row, columns, point, tolerance);
  return (
    columns.every(({ lower, upper }, j) => holds({ ...unitForm(j), lower, upper })) &&
    columns.every(({ integer }, j) => !integer || Number.isInteger(point[j])) &&
    rows.every(holds) &&
    disjunctions.every(({ disjuncts }) => disjuncts.some((each) => each.every(holds)))
  );
}

/** The objective, and what rounding the point can do to it. */
function valueOf(
  { objective, columns }: DisjunctiveProgram,
  point: Float64Array,
): [number, number] {
  const size = objective.indices.reduce(
    (sum, j, k) =>
      sum +
      Math.abs(objective.coefficients[k]) *
        (Math.min(1, columns[j].upper - columns[j].lower) + Math.abs(point[j])),
    1,
  );
  return [valueAt(objective, point), 1e-13 * size];
}

function report(what: string, ...programs: DisjunctiveProgram[]): never {
  throw new Error([what, ...programs.map((program) => printProgram(program))].join("\n\n"));
}

test.each(UNITS)("each reduction keeps a solution as good as a known one, in %s", (units) => {
  const fired = new Set<string>();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
    const { program: original, point } = planted(seed, units);
    const [value, rounding] = valueOf(original, point);
    // The known point misses a ten-digit side by its rounding, and may be the cheaper for it.
    const advantage =
      units === "large integers" ? TOLERANCE * largestCoefficient(original.objective) : 0;
    const context = { postsolve: new Postsolve(), tolerance: TOLERANCE };
    const order = new Random(seed).permutation(REDUCTIONS.length).map((k) => REDUCTIONS[k - 1]);
    let program = original;
    for (const reduce of [...order, ...order].flatMap((each) => [tightenBounds, each])) {
      const before = program;
      program = reduce(program, context);
      if (program === before) continue;
      fired.add(reduce.name);
      const reduced = withoutUnusedColumns(original, program, context.postsolve);
      const image = reduced.forward(point);
      const [after, doubt] = valueOf(reduced.program, image);
      const isKept =
        isSolution(reduced.program, image, TOLERANCE / 10) &&
        after <= value + rounding + doubt + advantage;
      if (!isKept)
        report(`seed ${seed}: ${reduce.name} loses ${point}, now ${image}`, before, program);
      if (isInfeasible(program)) break;
    }
  }
  const idle = REDUCTIONS.map(({ name }) => name).filter((name) => !fired.has(name));
  expect(idle.length, `${idle} never applied`).toBeLessThan(units === "plain" ? 1 : 4);
});

test.each(UNITS)("a solution of the reduced program maps back to one, in %s", async (units) => {
  let checked = 0;
  for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS / 3; seed++) {
    const { program } = planted(seed, units);
    const reduced = presolve(tightenBounds(program), TOLERANCE);
    const control = {
      deadline: performance.now() + 200,
      tolerance: TOLERANCE,
      gap: 1e-6,
      threads: 1,
    };
    const { point } = await solveNative(reduced.program, withNativeDefaults({}), control);
    const image = point && Float64Array.from(point);
    if (!image || !isSolution(reduced.program, image, TOLERANCE / 1000)) continue;
    checked++;
    const back = snapToColumns(program, reduced.back(image));
    const [[value, rounding], [after, doubt]] = [
      valueOf(program, back),
      valueOf(reduced.program, image),
    ];
    const isSame = Math.abs(value - after) <= rounding + doubt + 1e-9 * Math.abs(value);
    if (!isSolution(program, back, TOLERANCE) || !isSame) {
      report(
        `seed ${seed}: ${image} (${after}) maps back to ${back} (${value})`,
        program,
        reduced.program,
      );
    }
  }
  expect(checked).toBeGreaterThan(RUNS / 8);
});
