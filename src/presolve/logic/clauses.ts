// "One of the literals L_i, or else f <= u" is the row f <= u + Σ M_i L_i, where u + M_i bounds f
// under L_i. A clause is the row Σ L_i >= 1.
import type { Row } from "../../dnf/program.js";
import { addScaled, constantForm } from "../../model/affine.js";
import { rowOn } from "../arithmetic.js";
import { asGuarded, truthOf, type Literal } from "./literals.js";
import { halvesOf, hasOneFree, switchedRow, type Stated } from "./short-hull.js";
import type { Statement } from "./statement.js";

export function stateClauses(statement: Statement): void {
  const { disjunctions, columns } = statement.program;
  for (const disjunction of disjunctions) {
    const guarded = asGuarded(disjunction, columns);
    if (!guarded || guarded.escapes.length < 2 || statement.replaced.has(disjunction)) continue;
    const { escapes, rows } = guarded;
    if (rows?.some((row) => statement.isAboutOrder(row))) continue;
    const stated = rows?.flatMap((row) => guardedRows(statement, escapes, row)) ?? [
      { row: clauseRow(escapes, disjunction), isExact: true },
    ];
    if (!stated.every((each) => each?.isExact)) continue;
    for (const each of stated) statement.add(each!);
    statement.replaced.add(disjunction);
  }
}

function clauseRow(literals: readonly Literal[], source: Pick<Row, "origin">): Row {
  const count = literals.reduce(
    (sum, literal) => addScaled(sum, truthOf(literal), 1),
    constantForm(0),
  );
  return rowOn(count, 1 - count.constant, Infinity, source);
}

/** Undefined for a side that would need a big M. */
function guardedRows(
  statement: Statement,
  escapes: readonly Literal[],
  row: Row,
): (Stated | undefined)[] {
  const { cases, columns } = statement;
  const isLogical = row.indices.every((j) => columns[j].integer);
  const bounds = escapes.map((literal) =>
    isLogical ? cases.everywhere : cases.underLiteral(literal),
  );
  const impossible = escapes[bounds.indexOf(undefined)];
  if (impossible) statement.ruleOut(impossible);
  if (!bounds.every((each) => each && hasOneFree(row, each, columns))) return [undefined];
  return halvesOf(row).map((half) => {
    const limits = bounds.map((each) => Math.max(half.limit, each!.most(half.form, half.sign)));
    const stated = switchedRow(
      half,
      escapes.map((literal, k) => ({ indicator: truthOf(literal), limit: limits[k] })),
      row.origin,
    );
    const ceiling = cases.everywhere.most(half.form, half.sign);
    return stated && { ...stated, isJoint: limits.some((limit) => limit < ceiling) };
  });
}
