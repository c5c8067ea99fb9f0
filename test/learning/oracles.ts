import type { DisjunctiveProgram, Row } from "../../src/dnf/program.js";
import { SparseSimplex } from "../../src/lp/sparse/simplex.js";

export interface Optimum {
  /** Infinity if there is no solution, and −Infinity if there is no least one. */
  value: number;
  point?: Float64Array;
}

/** Tries every disjunct and every integer value, with a fresh LP for each partial choice. */
export function enumerate(program: DisjunctiveProgram): Optimum {
  const { columns, disjunctions, objective } = program;
  const cost = new Float64Array(columns.length);
  objective.indices.forEach((j, k) => (cost[j] = objective.coefficients[k]));
  const choices: (readonly (readonly Omit<Row, "origin">[])[])[] = disjunctions.map(
    ({ disjuncts }) => disjuncts,
  );
  columns.forEach(({ integer, lower, upper }, j) => {
    if (!integer) return;
    const values = Array.from({ length: upper - lower + 1 }, (_, k) => lower + k);
    choices.push(
      values.map((value) => [{ indices: [j], coefficients: [1], lower: value, upper: value }]),
    );
  });
  const lower = columns.map((column) => column.lower);
  const upper = columns.map((column) => column.upper);
  let best: Optimum = { value: Infinity };
  const visit = (depth: number, rows: readonly Omit<Row, "origin">[]): void => {
    const simplex = new SparseSimplex({ cost, lower, upper, rows });
    const status = simplex.solve();
    if (status === "infeasible") return;
    if (status === "trouble") throw new Error("the oracle's LP ran into trouble");
    const value = status === "optimal" ? simplex.objective + objective.constant : -Infinity;
    if (value >= best.value) return;
    if (depth < choices.length) {
      for (const more of choices[depth]) visit(depth + 1, [...rows, ...more]);
      return;
    }
    best = { value, point: new Float64Array(columns.length) };
    simplex.readValues(best.point!);
  };
  visit(0, program.rows);
  return best;
}

/** Starts the operations in every order that the jobs allow, each as early as it can. */
export function shortestMakespan(jobs: [number, number][][]): number {
  let best = Infinity;
  const visit = (steps: number[], jobFree: number[], machineFree: number[], last: number): void => {
    const left = jobs.map((job, j) => job.slice(steps[j]).reduce((sum, [, time]) => sum + time, 0));
    const bound = Math.max(
      ...jobFree.map((time, j) =>
        steps[j] < jobs[j].length ? Math.max(time, last) + left[j] : time,
      ),
    );
    if (bound >= best) return;
    if (jobs.every((job, j) => steps[j] === job.length)) best = bound;
    jobs.forEach((job, j) => {
      if (steps[j] === job.length) return;
      const [machine, duration] = job[steps[j]];
      const start = Math.max(jobFree[j], machineFree[machine]);
      if (start < last) return;
      const end = start + duration;
      visit(
        steps.with(j, steps[j] + 1),
        jobFree.with(j, end),
        machineFree.with(machine, end),
        start,
      );
    });
  };
  const zeros = (length: number) => new Array<number>(length).fill(0);
  visit(
    zeros(jobs.length),
    zeros(jobs.length),
    zeros(1 + Math.max(...jobs.flat().map(([m]) => m))),
    0,
  );
  return best;
}

/** Fills the unit cells in order, each with the corner of a rectangle or with nothing. */
export function shortestStrip(rectangles: [number, number][], stripWidth: number): number {
  const area = rectangles.reduce((sum, [length, width]) => sum + length * width, 0);
  const tried = new Set<string>();
  const fits = (
    limit: number,
    filled: number[],
    left: [number, number][],
    waste: number,
  ): boolean => {
    if (left.length === 0) return true;
    if (tried.size === tried.add(`${limit} ${filled} ${left}`).size) return false;
    const low = Math.min(...filled);
    if (waste < 0 || left.some(([length]) => low + length > limit)) return false;
    const at = filled.indexOf(low);
    const place = ([length, width]: [number, number], k: number) => {
      const isTwin = left.findIndex((other) => other[0] === length && other[1] === width) < k;
      const under = filled.slice(at, at + width);
      if (isTwin || under.length < width || under.some((height) => height > low)) return false;
      const raised = filled.map((height, y) => (y >= at && y < at + width ? low + length : height));
      return fits(limit, raised, left.toSpliced(k, 1), waste);
    };
    return left.some(place) || fits(limit, filled.with(at, low + 1), left, waste - 1);
  };
  let limit = Math.ceil(area / stripWidth);
  while (!fits(limit, new Array(stripWidth).fill(0), rectangles, limit * stripWidth - area))
    limit++;
  return limit;
}
