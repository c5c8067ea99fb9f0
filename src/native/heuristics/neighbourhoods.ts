// Large-neighbourhood search: fix most integers, and search what is left as a program of its own.
// RENS (Berthold) fixes those that the LP's point has whole; RINS (Danna, Rothberg and Le Pape) only
// those on which it also agrees with the incumbent.
import type { FormBound } from "../../dnf/forms.js";
import { INTEGRALITY } from "../../numerics/tolerances.js";
import type { FocusNode, Plugin, Setting } from "../core/plugin.js";
import { Budget } from "./budget.js";

const SHARE = 0.15;
/** A neighbourhood leaves at most this share of the integers open. */
const MOST_OPEN = 0.6;
/** A search is worth its set-up once it may have this much work for each entry of the program, and this in all. */
const WORK_PER_ENTRY = 10;
const LEAST_WORK = 10_000;

export function neighbourhoodSearch({ means, program, searchWithin }: Setting): Plugin | false {
  if (!means.heuristics || !searchWithin || program.objective.indices.length === 0) return false;
  const entries = program.rows.reduce((count, { indices }) => count + indices.length, 0);
  const setUp = LEAST_WORK + WORK_PER_ENTRY * entries;
  const budget = new Budget(SHARE, setUp / 2);
  const searched = new Set<string>();
  let calls = 0;
  return {
    findPoints(node) {
      if (budget.left(node) < setUp) return;
      const fixings = neighbourhoodAt(node, calls++ % 3 === 0 ? undefined : node.best);
      const open =
        node.integers.length - fixings.filter(({ lower, upper }) => lower === upper).length;
      const key = String(fixings.map(({ lower, upper }) => lower + upper));
      if (open > MOST_OPEN * node.integers.length || searched.has(key)) return;
      searched.add(key);
      budget.spend(node, () => {
        const { point, work } = searchWithin(fixings, 3 * budget.left(node));
        node.countWork(work + setUp / 2);
        if (point) node.propose(point);
      });
    },
  };
}

function neighbourhoodAt(
  { integers, point }: FocusNode,
  best: Float64Array | undefined,
): FormBound[] {
  return integers.map((variable) => {
    const [value, other = value] = [point[variable], best?.[variable]];
    const lower = Math.floor(Math.min(value, other) + INTEGRALITY);
    return { variable, lower, upper: Math.ceil(Math.max(value, other) - INTEGRALITY) };
  });
}
