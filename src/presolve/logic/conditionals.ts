// All that the model says about a binary being on, and about it being off, is one disjunction of
// two cases. So are the conditions on a set of binaries of which at most one is on, with more cases.
import type { Disjunct, DisjunctiveProgram, Row } from "../../dnf/program.js";
import { groupBy } from "../groups.js";
import { allowsAtMostOne } from "../reduction.js";
import {
  asConditional,
  rowOfLiteral,
  truthOf,
  type Conditional,
  type Literal,
} from "./literals.js";
import { isOneSigned, ShortHull, type Case } from "./short-hull.js";
import type { Statement } from "./statement.js";

/** Each form is bounded in each case, which is quadratic. */
const MOST_ALTERNATIVES = 24;

export function conditionalsByColumn({
  disjunctions,
  columns,
}: DisjunctiveProgram): Map<number, Conditional[]> {
  const conditionals = disjunctions.flatMap((each) => asConditional(each, columns) ?? []);
  return groupBy(conditionals, ({ column }) => column);
}

export function rowsWhen(conditionals: readonly Conditional[] = [], value: 0 | 1): Disjunct {
  return conditionals.flatMap(({ rows }) => rows[value]);
}

export function stateConditionals(statement: Statement): void {
  const byColumn = conditionalsByColumn(statement.program);
  if (byColumn.size === 0) return;
  const isWorthwhile = ({ source, rows }: Conditional): boolean =>
    !statement.replaced.has(source) &&
    rows.some((each) => each.some((row) => !statement.isAboutOrder(row)));
  const caseOf = (literal: Literal): Case | undefined => {
    const rows = rowsWhen(byColumn.get(literal.column), literal.value);
    const bounds = statement.cases.underLiteral(literal, rows);
    if (!bounds) statement.ruleOut(literal);
    return bounds && { indicator: truthOf(literal), rows, bounds };
  };

  for (const row of statement.program.rows) {
    if (row.indices.length > MOST_ALTERNATIVES || !allowsAtMostOne(row, statement.columns))
      continue;
    const conditionals = row.indices
      .flatMap((j) => byColumn.get(j) ?? [])
      .filter((each) => each.rows[0].length === 0 && isWorthwhile(each));
    if (!shareColumns(conditionals)) continue;
    const cases = row.indices.flatMap((column) => caseOf({ column, value: 1 }) ?? []);
    const none = row.lower < row.upper && noneOf(row, statement);
    if (none === undefined) continue;
    const isPossible = ({ column }: Conditional): boolean =>
      cases.some(({ indicator }) => indicator.indices[0] === column);
    if (cases.length > 0)
      state(statement, none ? [none, ...cases] : cases, conditionals.filter(isPossible));
  }
  for (const [column, all] of byColumn) {
    const conditionals = all.filter(isWorthwhile);
    if (conditionals.length === 0) continue;
    const off = caseOf({ column, value: 0 });
    const on = caseOf({ column, value: 1 });
    if (off && on) state(statement, [off, on], conditionals);
  }
}

function noneOf({ indices }: Row, { cases, columns }: Statement): Case | undefined {
  const bounds = cases.under(indices.map((column) => rowOfLiteral({ column, value: 0 }, columns)));
  const indicator = { indices, coefficients: indices.map(() => -1), constant: 1 };
  return bounds && { indicator, rows: [], bounds };
}

/** Conditions about different columns gain nothing from being taken together. */
function shareColumns(conditionals: readonly Conditional[]): boolean {
  const mentions = [...groupBy(conditionals, ({ column }) => column).values()].flatMap((group) => [
    ...new Set(rowsWhen(group, 1).flatMap(({ indices }) => indices)),
  ]);
  return mentions.length > 0 && 2 * new Set(mentions).size <= mentions.length;
}

function state(
  statement: Statement,
  cases: readonly Case[],
  conditionals: readonly Conditional[],
): void {
  const hull = new ShortHull(cases, statement.columns, statement.cases.everywhere);
  const stated: Row[] = [];
  for (const { source, rows: both } of conditionals) {
    const rows = both.flat();
    const open = rows.filter((row) => !statement.isAboutOrder(row));
    const isWhole =
      open.length === rows.length && rows.every((row) => isOneSigned(row) || hull.isTight(row));
    const chosen = isWhole ? rows : open.filter((row) => hull.isTight(row));
    const areExact = chosen.map((row) => hull.state(row)).every(Boolean);
    if (isWhole && areExact) statement.replaced.add(source);
    for (const row of chosen) stated.push(row);
  }
  statement.addHull(hull, cases, stated);
}
