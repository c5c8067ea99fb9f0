// The rows that `--duals` reports. They depend on the model alone, so every result has one layout.
import { atomsOf, type Atom } from "../../model/keys.js";
import type { Comparison, Condition, Constraint, Model } from "../../model/model.js";
import { groupedBy } from "../grouping.js";

export interface LabelledRow {
  /** The `forall` keys. A number from 1 tells apart the statements of a block, and a vector's rows. */
  readonly subscripts: readonly Atom[];
  readonly condition: Condition;
  /** Of `a <= E <= b`, the first half. Its limit stands on the left, and moves with the other. */
  readonly leftLimit?: Comparison;
}

export interface Labelled {
  readonly label: string;
  /** One for each subscript of the longest row. */
  readonly headings: readonly string[];
  readonly rows: readonly LabelledRow[];
}

function leftLimitOf(condition: Condition): Comparison | undefined {
  if (condition.kind !== "and" || condition.parts.length !== 2) return undefined;
  const [left, right] = condition.parts;
  if (left.kind !== "comparison" || right.kind !== "comparison") return undefined;
  const [one, other] = [left.difference, right.difference];
  const isRange =
    left.relation === "<=" &&
    right.relation === "<=" &&
    left.reversed === right.reversed &&
    one.indices.length === other.indices.length &&
    one.indices.every(
      (index, k) => index === other.indices[k] && one.coefficients[k] === -other.coefficients[k],
    );
  return isRange ? left : undefined;
}

function rowsOf(root: Condition): Omit<LabelledRow, "subscripts">[] {
  const rows = [];
  const seen = new Set<Condition>();
  const stack = [root];
  for (let condition = stack.pop(); condition; condition = stack.pop()) {
    const leftLimit = leftLimitOf(condition);
    if (condition.kind !== "and" || leftLimit) rows.push({ condition, leftLimit });
    else if (!seen.has(condition)) {
      seen.add(condition);
      for (const part of condition.parts.toReversed()) stack.push(part);
    }
  }
  return rows;
}

/** A heading and a subscript for each component of each `forall` index. */
function indicesOf({ origin: { indices = {} } }: Constraint): [string, Atom][] {
  return Object.entries(indices).flatMap(([name, key]) =>
    atomsOf(key).map((atom, k, { length }): [string, Atom] => [
      length > 1 ? `${name}${k + 1}` : name,
      atom,
    ]),
  );
}

function labelledOf(constraints: readonly Constraint[]): Labelled {
  const statements = groupedBy(constraints, ({ origin }) => origin.span);
  const names = statements.map(([first]) => indicesOf(first).map(([name]) => name));
  const unshared = names[0].findIndex((name, k) => names.some((other) => other[k] !== name));
  const sharedCount = unshared < 0 ? names[0].length : unshared;
  const headings: string[] = [];
  const rows = statements.flatMap((statement, s) => {
    const parts = statement.map(({ condition }) => rowsOf(condition));
    const isVector = parts.some(({ length }) => length > 1);
    return statement.flatMap((constraint, c) =>
      parts[c].map((row, r) => {
        const path = indicesOf(constraint);
        if (statements.length > 1) path.splice(sharedCount, 0, ["statement", s + 1]);
        if (isVector) path.push(["row", r + 1]);
        path.forEach(([heading], k) => (headings[k] ??= heading));
        return { ...row, subscripts: path.map(([, atom]) => atom) };
      }),
    );
  });
  return { label: constraints[0].origin.label!, headings, rows };
}

export function labelledConstraints(model: Model): Labelled[] {
  return groupedBy(model.labelled, ({ origin }) => origin.label).map(labelledOf);
}
