import { addScaled, scale, type Affine } from "../../model/affine.js";
import { isRounding, Polyhedron } from "./polyhedron.js";

/** Projection can multiply inequalities without end, so it stops before there are more than this. */
const MOST_INEQUALITIES = 200;
/** A coefficient this much smaller than the largest of its form is left over from cancellation. */
const CANCELLED = 1e-12;

/** `form <= 0`, or `form = 0`. */
export interface Restriction {
  readonly form: Affine;
  readonly isEquation: boolean;
}

/** A description of a polyhedron that is not empty. */
export type Description = readonly Restriction[];

export function largestCoefficient({ coefficients }: Affine): number {
  return coefficients.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
}

/** Restriction k is variable `columnCount + k`. */
export function polyhedronOf(
  description: Description,
  columnCount: number,
  deadline: number,
): Polyhedron {
  const rows = description.map(({ form, isEquation }) => ({
    ...form,
    lower: isEquation ? -form.constant : -Infinity,
    upper: -form.constant,
  }));
  const lower = new Float64Array(columnCount).fill(-Infinity);
  return new Polyhedron({ lower, upper: lower.map(() => Infinity), rows }, deadline);
}

/**
 * The projection that leaves out the hidden columns, by substitution where an equation allows it and
 * by Fourier–Motzkin elimination otherwise. Columns whose elimination would be too large remain.
 */
export function project(
  description: Description,
  isHidden: readonly boolean[],
  deadline: number,
): Description {
  const tidied = (wordy: Description): Description => tidy(wordy, isHidden.length, deadline);
  let current = description;
  for (
    let column = cheapest(current, isHidden);
    column >= 0;
    column = cheapest(current, isHidden)
  ) {
    const next = eliminate(current, column);
    current = next.length > current.length ? tidied(next) : next;
  }
  return tidied(current);
}

/** The hidden column whose elimination adds the fewest inequalities, or −1. */
function cheapest(description: Description, isHidden: readonly boolean[]): number {
  const counts = new Map<number, { above: number; below: number }>();
  for (const { form, isEquation } of description) {
    for (const [k, column] of form.indices.entries()) {
      if (!isHidden[column]) continue;
      if (isEquation) return column;
      const count = counts.get(column) ?? { above: 0, below: 0 };
      count[form.coefficients[k] > 0 ? "above" : "below"]++;
      counts.set(column, count);
    }
  }
  let best = -1;
  let leastGrowth = Math.max(1, MOST_INEQUALITIES - description.length);
  for (const [column, { above, below }] of counts) {
    const growth = above * below - above - below;
    if (growth < leastGrowth) [best, leastGrowth] = [column, growth];
  }
  return best;
}

function eliminate(description: Description, column: number): Description {
  const entry = ({ form }: Restriction): number =>
    form.coefficients[form.indices.indexOf(column)] ?? 0;
  const cancel = (target: Restriction, by: Restriction): Restriction => {
    const sum = addScaled(target.form, by.form, -entry(target) / entry(by));
    const smallest = CANCELLED * largestCoefficient(target.form);
    const isKept = (_: number, k: number): boolean =>
      sum.indices[k] !== column && Math.abs(sum.coefficients[k]) > smallest;
    const form = {
      ...sum,
      indices: sum.indices.filter(isKept),
      coefficients: sum.coefficients.filter(isKept),
    };
    return { form, isEquation: target.isEquation };
  };
  const users = description.filter((restriction) => entry(restriction) !== 0);
  const steadiness = (user: Restriction): number =>
    Math.abs(entry(user)) / largestCoefficient(user.form);
  const [equation] = users
    .filter((user) => user.isEquation)
    .sort((a, b) => steadiness(b) - steadiness(a));
  const below = users.filter((user) => entry(user) < 0);
  const derived = equation
    ? users.filter((user) => user !== equation).map((user) => cancel(user, equation))
    : users
        .filter((user) => entry(user) > 0)
        .flatMap((above) => below.map((user) => cancel(above, user)));
  return [
    ...description.filter((restriction) => entry(restriction) === 0),
    ...derived.filter(({ form }) => form.indices.length > 0),
  ];
}

/** Writes an inequality that is always tight as an equation, and drops what the rest imply. */
function tidy(description: Description, columnCount: number, deadline: number): Description {
  const sorted = description.toSorted((a, b) => a.form.indices.length - b.form.indices.length);
  const polyhedron = polyhedronOf(sorted, columnCount, deadline);
  const neverExceedsZero = (form: Affine): boolean => {
    const size = largestCoefficient(form);
    return isRounding(
      (polyhedron.extreme(form, 1).value + form.constant) / size,
      form.constant / size,
    );
  };
  const marked = sorted.map(({ form, isEquation }, k) => {
    if (isEquation || !neverExceedsZero(scale(form, -1))) return { form, isEquation };
    polyhedron.setBounds({
      variable: columnCount + k,
      lower: -form.constant,
      upper: -form.constant,
    });
    return { form, isEquation: true };
  });
  const needed: Restriction[] = [];
  for (let k = marked.length - 1; k >= 0; k--) {
    const { form, isEquation } = marked[k];
    const bounds = polyhedron.boundsOf(columnCount + k);
    polyhedron.setBounds({ ...bounds, lower: -Infinity, upper: Infinity });
    if (neverExceedsZero(form) && (!isEquation || neverExceedsZero(scale(form, -1)))) continue;
    polyhedron.setBounds(bounds);
    needed.unshift(marked[k]);
  }
  return needed.sort(
    (a, b) => Number(b.isEquation) - Number(a.isEquation) || a.form.indices[0] - b.form.indices[0],
  );
}
