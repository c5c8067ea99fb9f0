// A disjunction with no binary of its own gets one for each disjunct but one, where that makes its
// hull short: a fixed charge, as in `x = 0 or cost >= 50 + 2*x`.
import { Box } from "../../dnf/box.js";
import { FormTable } from "../../dnf/forms.js";
import type { Disjunct, Disjunction } from "../../dnf/program.js";
import { assume } from "../../dnf/propagation.js";
import { unitForm, type Affine } from "../../model/affine.js";
import { rowViolation, weightOf } from "../../numerics/row-test.js";
import { rowOn } from "../arithmetic.js";
import type { Context } from "../reduction.js";
import { usesOf } from "../uses.js";
import { asConditional, loneLiteralOf } from "./literals.js";
import { isOneSigned, ShortHull, type Case } from "./short-hull.js";
import type { Statement } from "./statement.js";

const MOST_DISJUNCTS = 24;

export function stateWithSelectors(statement: Statement, { postsolve }: Context): void {
  const { program, columns } = statement;
  const box = new Box(program.columns);
  let table: FormTable | undefined;
  const areFaces = ({ disjuncts }: Disjunction): boolean =>
    disjuncts.every(
      (rows) => rows.length === 1 && (table ??= new FormTable(program)).isFace(rows[0]),
    );
  const isOnlyPaidFor = (j: number): boolean =>
    usesOf(program).cost[j] !== 0 && usesOf(program).rows[j].length === 0;

  for (const disjunction of program.disjunctions) {
    const { disjuncts, origin } = disjunction;
    if (disjuncts.length > MOST_DISJUNCTS || statement.replaced.has(disjunction)) continue;
    if (disjuncts.some((each) => loneLiteralOf(each, columns))) continue;
    const off = disjuncts.findIndex((each) => switchesOff(each, box));
    if (off < 0 || asConditional(disjunction, columns)) continue;
    const rows = disjuncts.flat();
    const mentioned = [...new Set(rows.flatMap(({ indices }) => indices))];
    // The hull of one column is its range. Complementarity has a search of its own.
    if (mentioned.length < 2 || (!mentioned.some(isOnlyPaidFor) && areFaces(disjunction))) continue;
    if (rows.some((row) => statement.isAboutOrder(row))) continue;

    const ordered = [disjuncts[off], ...disjuncts.toSpliced(off, 1)];
    const selectors = ordered.slice(1).map((_, k) => columns.length + k);
    const none: Affine = { indices: selectors, coefficients: selectors.map(() => -1), constant: 1 };
    const cases = ordered.flatMap((each, k): Case[] => {
      const bounds = statement.cases.under(each);
      return bounds
        ? [{ indicator: k === 0 ? none : unitForm(selectors[k - 1]), rows: each, bounds }]
        : [];
    });
    if (cases.length < ordered.length) continue;
    const hull = new ShortHull(cases, columns, statement.cases.everywhere);
    if (!rows.every((row) => hull.isTight(row) && hull.state(row))) continue;

    for (const j of selectors)
      columns.push({ name: `$case${j}`, lower: 0, upper: 1, integer: true, origin });
    if (selectors.length > 1) statement.rows.push(rowOn(none, -1, Infinity, disjunction));
    statement.addHull(hull, cases, rows);
    statement.replaced.add(disjunction);
    const forward = (point: Float64Array): void => {
      const misses = ordered.map((each) =>
        Math.max(...each.map((row) => rowViolation(row, weightOf(row, columns), point))),
      );
      const nearest = misses.indexOf(Math.min(...misses));
      selectors.forEach((j, k) => (point[j] = Number(nearest === k + 1)));
    };
    postsolve.record({ forward });
  }
}

/** Whether the rows fix a column by themselves. */
function switchesOff(rows: Disjunct, box: Box): boolean {
  if (!rows.some(isOneSigned)) return false;
  const fixes = assume(box, rows) && box.trail.some((j) => box.lower[j] === box.upper[j]);
  box.undo(0);
  return fixes;
}
