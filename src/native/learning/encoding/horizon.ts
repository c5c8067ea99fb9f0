import { forEachInequality, type System } from "./system.js";
import { LARGEST_WHOLE } from "./whole-numbers.js";

/**
 * Gives every discrete variable finite bounds, or returns false if none can be proven.
 *
 * Suppose that the unbounded variables meet each other only in differences. With all else fixed,
 * each minimal face of their polyhedron has a point at which every variable is the length of a
 * simple path of rows. So if the objective is bounded, an optimum lies within the longest such path.
 */
export function closeHorizon(system: System): boolean {
  const { lower, isDiscrete } = system;
  const sizes = isDiscrete.map((_, v) =>
    Math.max(Math.abs(lower[2 * v]), Math.abs(lower[2 * v + 1])),
  );
  const open = [...isDiscrete.keys()].filter((v) => isDiscrete[v] && sizes[v] > LARGEST_WHOLE);
  if (open.length === 0) return true;
  if (open.some((variable) => sizes[variable] < Infinity)) return false;

  // A simple path has at most one row for each variable that it enters.
  const longestSteps = new Float64Array(isDiscrete.length);
  forEachInequality(system, ({ views, coefficients, bound }) => {
    const ends = views.filter((view) => isDiscrete[view >> 1] && sizes[view >> 1] === Infinity);
    if (ends.length === 0) return;
    const isDifference = ends.length === 1 || (ends.length === 2 && (ends[0] + ends[1]) % 2 === 1);
    let step = isDifference ? Math.abs(bound) : Infinity;
    views.forEach((view, k) => {
      if (!ends.includes(view)) step += coefficients[k] * sizes[view >> 1];
      else if (coefficients[k] !== 1) step = Infinity;
    });
    for (const end of ends) longestSteps[end >> 1] = Math.max(longestSteps[end >> 1], step);
  });
  const views = open.flatMap((variable) => [2 * variable, 2 * variable + 1]);
  const start = views
    .filter((view) => lower[view] > -Infinity)
    .reduce((largest, view) => Math.max(largest, Math.abs(lower[view])), 0);
  const horizon = open.reduce((sum, variable) => sum + Math.ceil(longestSteps[variable]), start);
  for (const view of views) lower[view] = Math.max(lower[view], 0 - horizon);
  return horizon <= LARGEST_WHOLE;
}
