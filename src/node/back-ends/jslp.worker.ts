import solverPackage, { type Model, type SolveResult } from "javascript-lp-solver";
import { withoutResult, type BackEndAnswer } from "../../milp/back-end.js";
import type { Job } from "./job.js";
import { serve } from "./serve.js";

// The package's types describe its CommonJS build, where the solver is one `default` deeper.
const solver = solverPackage as unknown as typeof solverPackage.default;

/** Its variables are non-negative, so column = offset + sign · variable where a bound allows. */
function substitution(lower: number, upper: number): { offset: number; sign: number } {
  if (lower > -Infinity) return { offset: lower, sign: 1 };
  return upper < Infinity ? { offset: upper, sign: -1 } : { offset: 0, sign: 1 };
}

function rangeOf(lower: number, upper: number): Model["constraints"][string] {
  if (lower === upper) return { equal: lower };
  return lower > -Infinity ? { min: lower } : { max: upper };
}

serve((job): BackEndAnswer => {
  const { cost, lower, upper, integer, starts, indices, coefficients } = job;
  const columns = Array.from(cost, (_, j) => ({
    name: `x${j}`,
    ...substitution(lower[j], upper[j]),
  }));
  const variables: Model["variables"] = {};
  const constraints: Model["constraints"] = {};
  const ints: Record<string, 1> = {};
  const unrestricted: Record<string, 1> = {};
  columns.forEach(({ name, sign }, j) => {
    variables[name] = { cost: sign * cost[j] };
    if (integer[j]) ints[name] = 1;
    if (lower[j] === -Infinity && upper[j] === Infinity) unrestricted[name] = 1;
    if (upper[j] - lower[j] === Infinity) return;
    variables[name][`bound${j}`] = 1;
    constraints[`bound${j}`] = { max: upper[j] - lower[j] };
  });
  job.rowLower.forEach((rowLower, r) => {
    let shift = 0;
    for (let k = starts[r]; k < starts[r + 1]; k++) {
      const { name, offset, sign } = columns[indices[k]];
      variables[name][`row${r}`] = sign * coefficients[k];
      shift += offset * coefficients[k];
    }
    constraints[`row${r}`] = rangeOf(rowLower - shift, job.rowUpper[r] - shift);
  });

  // Its own `timeout` is not used: it is not kept, and a stopped run looks like a finished one.
  const model: Model = {
    optimize: "cost",
    opType: "min",
    variables,
    constraints,
    ints,
    unrestricted,
  };
  const result = solver.Solve(model) as SolveResult;
  if (!result.feasible) return withoutResult("infeasible");
  if (result.bounded === false) return withoutResult("no-optimum");
  const point = columns.map(({ name, offset, sign }) => offset + sign * Number(result[name] ?? 0));
  const bound = point.reduce((sum, value, j) => sum + cost[j] * value, job.constant);
  const nodes = solver.lastSolvedModel?.tableau.branchAndCutIterations ?? 0;
  return { status: "optimal", point, bound, nodes };
});
