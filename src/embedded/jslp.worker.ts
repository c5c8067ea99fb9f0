import solverPackage, { type Model, type SolveResult } from "javascript-lp-solver";
import { withoutResult, type BackEndAnswer } from "../milp/back-end.js";
import type { Job } from "./job.js";
import { serve } from "./serve.js";

// The package's types describe its CommonJS build, where the solver is one `default` deeper.
const solver = solverPackage as unknown as typeof solverPackage.default;

/** column = offset + Σ sign · variable, over variables that are non-negative by default. */
interface Substitution {
  readonly offset: number;
  readonly parts: readonly { readonly name: string; readonly sign: number }[];
}

/**
 * A free real becomes a difference, since the solver's own `unrestricted` can give wrong points. A
 * free integer has to use it all the same: branching on the two halves would never end.
 */
function substitution(job: Job, column: number): Substitution {
  const [lower, upper] = [job.lower[column], job.upper[column]];
  const plus = { name: `plus${column}`, sign: 1 };
  const minus = { name: `minus${column}`, sign: -1 };
  if (lower > -Infinity) return { offset: lower, parts: [plus] };
  if (upper < Infinity) return { offset: upper, parts: [minus] };
  return { offset: 0, parts: job.integer[column] ? [plus] : [plus, minus] };
}

function rangeOf(lower: number, upper: number): Model["constraints"][string] {
  if (lower === upper) return { equal: lower };
  return lower > -Infinity ? { min: lower } : { max: upper };
}

function modelOf(job: Job, columns: readonly Substitution[]): Model {
  const { cost, lower, upper, integer, starts, indices, coefficients } = job;
  const variables: Model["variables"] = {};
  const constraints: Model["constraints"] = {};
  const ints: Record<string, 1> = {};
  const unrestricted: Record<string, 1> = {};
  columns.forEach(({ parts }, j) => {
    for (const { name, sign } of parts) {
      variables[name] = { cost: sign * cost[j] };
      if (integer[j]) ints[name] = 1;
    }
    if (integer[j] && lower[j] === -Infinity && upper[j] === Infinity)
      unrestricted[parts[0].name] = 1;
    if (upper[j] - lower[j] === Infinity) return;
    variables[parts[0].name][`bound${j}`] = 1;
    constraints[`bound${j}`] = { max: upper[j] - lower[j] };
  });
  job.rowLower.forEach((rowLower, r) => {
    let shift = 0;
    for (let k = starts[r]; k < starts[r + 1]; k++) {
      const { offset, parts } = columns[indices[k]];
      for (const { name, sign } of parts) variables[name][`row${r}`] = sign * coefficients[k];
      shift += offset * coefficients[k];
    }
    constraints[`row${r}`] = rangeOf(rowLower - shift, job.rowUpper[r] - shift);
  });
  // Its own `timeout` is not used: it is not kept, and a stopped run looks like a finished one.
  return { optimize: "cost", opType: "min", variables, constraints, ints, unrestricted };
}

serve((job): BackEndAnswer => {
  const columns = Array.from(job.lower, (_, j) => substitution(job, j));
  const result = solver.Solve(modelOf(job, columns)) as SolveResult;
  if (!result.feasible) return withoutResult("infeasible");
  if (result.bounded === false) return withoutResult("no-optimum");
  const point = columns.map(({ offset, parts }) =>
    parts.reduce((sum, { name, sign }) => sum + sign * Number(result[name] ?? 0), offset),
  );
  const bound = point.reduce((sum, value, j) => sum + job.cost[j] * value, job.constant);
  const nodes = solver.lastSolvedModel?.tableau.branchAndCutIterations ?? 0;
  return { status: "optimal", point, bound, nodes };
});
