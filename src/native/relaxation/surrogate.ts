// Balas's surrogate inequalities. At a vertex, let s_j >= 0 be the distances of the nonbasic
// variables from their bounds. Each disjunct k that fails there implies Σ a_kj s_j >= 1, so
//
//     Σ_j (max_k a_kj) s_j >= 1
//
// holds wherever the disjunction does. It fails at the vertex, where every s_j is zero.
import type { FormBound } from "../../dnf/forms.js";
import type { LpRow, TableauRow } from "../../lp/simplex.js";
import type { FocusNode, Plugin, Setting } from "../core/plugin.js";

const ROUNDS_AT_ROOT = 8;
const CUTS_AT_ROOT = 20;
const CUTS_AT_NODE = 3;
/** A cut divides by the distance to each disjunct, so a shorter one would magnify rounding. */
const LEAST_GAP = 1e-4;
/** A coefficient this much smaller than the largest is moved into the right-hand side. */
const LEAST_COEFFICIENT = 1e-8;
/** A cut is loosened by this share of its terms, for the rounding in the tableau. */
const SAFETY = 1e-9;

export function surrogateCuts({ indexSets, table, options }: Setting): Plugin | false {
  if (options.relax !== "surrogate") return false;
  const { columnCount } = table;
  const tableau: TableauRow = {
    count: 0,
    nonbasic: new Int32Array(columnCount),
    slopes: new Float64Array(columnCount),
  };

  function gapOf({ variable, lower, upper }: FormBound, vertex: Float64Array): number {
    return (
      Math.max(lower - vertex[variable], vertex[variable] - upper) / indexSets.lengths[variable]
    );
  }

  /** The a_kj of a disjunct's most violated bound, by nonbasic variable. */
  function ratesOf(
    { lp }: FocusNode,
    disjunct: number,
    vertex: Float64Array,
  ): Map<number, number> | undefined {
    const [bound] = indexSets.bounds[disjunct].toSorted(
      (a, b) => gapOf(b, vertex) - gapOf(a, vertex),
    );
    if (!bound || gapOf(bound, vertex) < LEAST_GAP) return undefined;
    const value = vertex[bound.variable];
    const needed = (value < bound.lower ? bound.lower : bound.upper) - value;
    lp.readTableauRow(bound.variable, tableau);
    const rates = new Map<number, number>();
    for (let k = 0; k < tableau.count; k++)
      rates.set(tableau.nonbasic[k], tableau.slopes[k] / needed);
    return rates;
  }

  function cutFor(node: FocusNode, disjunction: number, vertex: Float64Array): LpRow | undefined {
    const { lp } = node;
    const allRates = indexSets.aliveOf(disjunction).map((k) => ratesOf(node, k, vertex));
    if (!allRates.every((rates) => rates !== undefined)) return undefined;
    const sum = new Float64Array(columnCount);
    let lower = 1;
    for (const variable of new Set(allRates.flatMap((rates) => [...rates.keys()]))) {
      if (lp.lower(variable) === lp.upper(variable)) continue;
      const rates = allRates.map((each) => each.get(variable) ?? 0);
      if (rates.every((rate) => rate === 0)) continue;
      const value = vertex[variable];
      const [roomBelow, roomAbove] = [value - lp.lower(variable), lp.upper(variable) - value];
      if (Math.min(roomBelow, roomAbove) > SAFETY * (1 + Math.abs(value))) return undefined;
      const weight = rates.reduce((a, b) =>
        roomBelow <= roomAbove ? Math.max(a, b) : Math.min(a, b),
      );
      const { indices, coefficients } = node.formOf(variable);
      indices.forEach((j, k) => (sum[j] += weight * coefficients[k]));
      lower += weight * value;
    }
    return safeRow(node, sum, lower, vertex);
  }

  return {
    separate(node) {
      const isRoot = node.depth === 0;
      if (node.ray || node.violated.length === 0 || node.round > (isRoot ? ROUNDS_AT_ROOT : 1))
        return;
      const vertex = new Float64Array(columnCount + node.lp.rowCount);
      node.lp.readValues(vertex);
      const distance = (d: number): number => indexSets.gaps[indexSets.nearest(d, node.point)];
      const cuts = node.violated
        .map((disjunction) => ({ disjunction, distance: distance(disjunction) }))
        .sort((a, b) => b.distance - a.distance)
        .slice(0, isRoot ? CUTS_AT_ROOT : CUTS_AT_NODE)
        .flatMap(({ disjunction }) => cutFor(node, disjunction, vertex) ?? []);
      for (const cut of cuts) node.addCut(cut);
    },
  };
}

/** `sum·x >= least`, in a form that an LP can take; undefined if it no longer cuts off the vertex. */
function safeRow(
  { lp }: FocusNode,
  sum: Float64Array,
  least: number,
  vertex: Float64Array,
): LpRow | undefined {
  const largest = sum.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  if (!(largest > 0 && largest < Infinity)) return undefined;
  const indices: number[] = [];
  const coefficients: number[] = [];
  let lower = least / largest;
  let [value, size] = [0, 1];
  sum.forEach((entry, j) => {
    const coefficient = entry / largest;
    if (coefficient === 0) return;
    if (Math.abs(coefficient) < LEAST_COEFFICIENT) {
      lower -= coefficient * (coefficient > 0 ? lp.upper(j) : lp.lower(j));
      return;
    }
    indices.push(j);
    coefficients.push(coefficient);
    value += coefficient * vertex[j];
    size += Math.abs(coefficient * vertex[j]);
  });
  lower -= SAFETY * (size + Math.abs(lower));
  return lower - value > LEAST_COEFFICIENT * size
    ? { indices, coefficients, lower, upper: Infinity }
    : undefined;
}
