import { rangeOf } from "../convex/evaluate.js";
import { narrowArguments } from "../convex/narrow.js";
import { unitForm, type Affine, type Linear } from "../model/affine.js";
import type { Origin } from "../model/model.js";
import type { Box } from "./box.js";
import type { Curve, Disjunct, DisjunctiveProgram } from "./program.js";

/** Visits for each rule on average, after which only news of a first finite bound is followed. */
const VISITS_PER_RULE = 20;

/** A list of changes that is this short is quick to search. */
const FEW_CHANGES = 8;

/** One way to tighten the box: a row, a disjunction, or the definition of a column. */
interface Rule {
  readonly origin: Origin;
  readonly forms: () => readonly Linear[];
  readonly apply: () => boolean;
}

/**
 * Tightens the box until little changes, and removes impossible disjuncts from `alive`, which has
 * one list for each disjunction. Returns the place of a contradiction, if it meets one.
 */
export function propagateBounds(
  program: DisjunctiveProgram,
  box: Box,
  alive: (readonly Disjunct[])[],
  onTighten: (column: number, origin: Origin) => void,
): Origin | undefined {
  const rules = rulesOf(program, box, alive);
  const queue = new Set(rules);
  const finiteEnds = box.lower.map((_, column) => countFiniteEnds(box, column));
  let rulesByColumn: Rule[][] | undefined;
  let visitsLeft = VISITS_PER_RULE * rules.length + 1000;
  for (const rule of queue) {
    queue.delete(rule);
    visitsLeft--;
    const before = box.trail.length;
    if (!rule.apply()) return rule.origin;
    for (let k = before; k < box.trail.length; k++) {
      const column = box.trail[k];
      onTighten(column, rule.origin);
      const ends = countFiniteEnds(box, column);
      if (visitsLeft < 0 && ends === finiteEnds[column]) continue;
      finiteEnds[column] = ends;
      rulesByColumn ??= indexByColumn(rules, program.columns.length);
      if (queue.size === rules.length) continue;
      visitsLeft -= rulesByColumn[column].length / 16;
      for (const affected of rulesByColumn[column]) queue.add(affected);
    }
  }
  return undefined;
}

/** Follows assumptions through the whole program, on a box that the caller then takes back. */
export class Prober {
  private readonly rulesByColumn: Rule[][];

  constructor(
    program: DisjunctiveProgram,
    private readonly box: Box,
  ) {
    this.rulesByColumn = indexByColumn(rulesOf(program, box), program.columns.length);
  }

  /** False if the rows cannot hold. It stops following them after reading `work` terms. */
  assume(rows: Disjunct, work: number): boolean {
    const { box, rulesByColumn } = this;
    const end = box.work + work;
    const queue = new Set<Rule>();
    let followed = box.trail.length;
    const follow = (): void => {
      while (followed < box.trail.length) {
        const rules = rulesByColumn[box.trail[followed++]];
        if (box.work > end) return;
        for (let k = 0; k < rules.length; k++) queue.add(rules[k]);
        box.work += rules.length;
      }
    };
    if (!assume(box, rows)) return false;
    follow();
    for (const rule of queue) {
      if (box.work > end) break;
      if (!rule.apply()) return false;
      follow();
      queue.delete(rule);
    }
    return true;
  }
}

function countFiniteEnds(box: Box, column: number): number {
  return Number(box.lower[column] > -Infinity) + Number(box.upper[column] < Infinity);
}

function rulesOf(program: DisjunctiveProgram, box: Box, alive?: (readonly Disjunct[])[]): Rule[] {
  const rules: Rule[] = [];
  for (const row of program.rows) {
    rules.push({ origin: row.origin, forms: () => [row], apply: () => box.propagate(row) });
  }
  for (let column = program.columns.length - 1; column >= program.variableCount; column--) {
    const { maximumOf: pieces, origin } = program.columns[column];
    if (!pieces) continue;
    rules.push({ origin, forms: () => pieces, apply: () => boundMaximum(box, column, pieces) });
  }
  const curveOf = new Map(program.curves.map((curve) => [curve.column, curve]));
  for (const curve of program.curves) {
    const { origin } = curve;
    const forms = (): Linear[] => [unitForm(curve.column), ...curve.arguments];
    rules.push({ origin, forms, apply: () => boundCurve(box, curve) });
  }
  program.disjunctions.forEach(({ disjuncts, origin }, index) => {
    const apply = (): boolean => {
      if (!alive && isLoose(box, disjuncts)) return true;
      const possible = boundByHull(box, alive?.[index] ?? disjuncts, curveOf, !alive);
      if (alive) alive[index] = possible;
      return possible.length > 0;
    };
    rules.push({ origin, forms: () => disjuncts.flat(), apply });
  });
  return rules;
}

function indexByColumn(rules: readonly Rule[], columnCount: number): Rule[][] {
  const rulesByColumn = Array.from({ length: columnCount }, (): Rule[] => []);
  rules.forEach((rule) =>
    rule.forms().forEach(({ indices }) => {
      for (let k = 0; k < indices.length; k++) {
        const list = rulesByColumn[indices[k]];
        if (list.length === 0 || list[list.length - 1] !== rule) list.push(rule);
      }
    }),
  );
  return rulesByColumn;
}

function boundMaximum(box: Box, column: number, pieces: readonly Affine[]): boolean {
  let [least, most] = [-Infinity, -Infinity];
  for (const piece of pieces) {
    const { lower, upper } = box.rangeOf(piece);
    least = Math.max(least, lower);
    most = Math.max(most, upper);
  }
  return box.improve(column, least, most);
}

/** Bounds t by the range of f, and then the arguments by that of t. */
function boundCurve(box: Box, { column, shape, arguments: forms }: Curve): boolean {
  const ranges = forms.map((form) => box.rangeOf(form));
  const { lower, upper } = rangeOf(shape, ranges);
  if (!box.improve(column, lower, upper)) return false;
  const values = { lower: box.lower[column], upper: box.upper[column] };
  return narrowArguments(shape, ranges, values).every((range, k) => {
    const { indices, coefficients, constant } = forms[k];
    const limits = { lower: range.lower - constant, upper: range.upper - constant };
    // Bounds that cross are left for the solver, which knows the tolerance.
    return range.lower > range.upper || box.propagate({ indices, coefficients, ...limits });
  });
}

/** Whether some disjunct is a bound that holds, or two are bounds on different columns that may. */
function isLoose(box: Box, disjuncts: readonly Disjunct[]): boolean {
  let open = -1;
  box.work += disjuncts.length;
  for (let d = 0; d < disjuncts.length; d++) {
    if (disjuncts[d].length !== 1) continue;
    const { indices, coefficients, lower, upper } = disjuncts[d][0];
    const column = indices[0];
    if (indices.length !== 1 || coefficients[0] !== 1) continue;
    if (lower > box.upper[column] || upper < box.lower[column]) continue;
    if (open >= 0 && open !== column) return true;
    if (lower <= box.lower[column] && upper >= box.upper[column]) return true;
    open = column;
  }
  return false;
}

/**
 * Tries each disjunct, shrinks the box to the hull of the results, and returns the possible ones.
 * If it `mayStop`, it does so once the hull is the whole box, and leaves the rest out.
 */
function boundByHull(
  box: Box,
  disjuncts: readonly Disjunct[],
  curveOf: ReadonlyMap<number, Curve>,
  mayStop: boolean,
): readonly Disjunct[] {
  const { trail, lower, upper } = box;
  const start = trail.length;
  const possible: Disjunct[] = [];
  /** For the columns that every possible disjunct so far has narrowed. */
  let hull: { column: number; lower: number; upper: number }[] = [];
  for (let d = 0; d < disjuncts.length; d++) {
    const rows = disjuncts[d];
    if (assume(box, rows) && (curveOf.size === 0 || followCurves(box, rows, curveOf))) {
      if (possible.push(rows) === 1) {
        for (let k = start; k < trail.length; k++)
          hull.push({ column: trail[k], lower: Infinity, upper: -Infinity });
      } else if (hull.length > 0 && trail.length - start <= FEW_CHANGES) {
        hull = hull.filter(({ column }) => trail.includes(column, start));
      }
      for (let k = 0; k < hull.length; k++) {
        const range = hull[k];
        range.lower = Math.min(range.lower, lower[range.column]);
        range.upper = Math.max(range.upper, upper[range.column]);
      }
    }
    box.undo(start);
    if (mayStop && possible.length > 0 && hull.length === 0) break;
  }
  return hull.every(({ column, lower, upper }) => box.improve(column, lower, upper))
    ? possible
    : [];
}

/** Within a disjunct that has been assumed, its curves bound their arguments, and those its rows. */
function followCurves(box: Box, disjunct: Disjunct, curveOf: ReadonlyMap<number, Curve>): boolean {
  const start = box.trail.length;
  const curvesIn = ({ indices }: Linear): Curve[] => indices.flatMap((j) => curveOf.get(j) ?? []);
  const curves = new Set(disjunct.flatMap(curvesIn));
  for (const curve of curves) {
    if (curve.shape.kind !== "supremum" && !boundCurve(box, curve)) return false;
    for (const inner of curve.arguments.flatMap(curvesIn)) curves.add(inner);
  }
  return box.trail.length === start || assume(box, disjunct);
}

/** A second pass lets the later rows of a disjunct inform the earlier ones. */
export function assume(box: Box, disjunct: Disjunct): boolean {
  const start = box.trail.length;
  for (let k = 0; k < disjunct.length; k++) if (!box.propagate(disjunct[k])) return false;
  if (disjunct.length === 1 || box.trail.length === start) return true;
  return disjunct.every((row) => box.propagate(row));
}
