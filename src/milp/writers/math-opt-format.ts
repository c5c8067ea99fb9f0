// MathOptFormat 1.0, the JSON format of JuMP: https://jump.dev/MathOptFormat/
import { scale, type Linear } from "../../model/affine.js";
import { isBinary, type Milp, type MilpRow } from "../milp.js";
import { namesOf } from "./names.js";

export function writeMathOptFormat(milp: Milp): string {
  const { columns, rows } = milp;
  const names = namesOf(milp);
  // Any string is a name here, so the variables keep those of the source.
  const variables = columns.map(({ name }) => name);
  const constraints = rows.map((row, r) => ({ name: names.rows[r], ...stateRow(row, variables) }));
  const domains = columns.flatMap((column) => {
    const sets = isBinary(column)
      ? [{ type: "ZeroOne" }]
      : [rangeSet(column), column.integer && { type: "Integer" }].filter(Boolean);
    return sets.map((set) => ({ function: { type: "Variable", name: column.name }, set }));
  });
  const list = (items: readonly object[]): string =>
    `[${items.map((item) => `\n    ${JSON.stringify(item)}`).join(",")}\n  ]`;
  return `{
  "version": { "major": 1, "minor": 0 },
  "variables": ${list(variables.map((name) => ({ name })))},
  "objective": ${JSON.stringify(stateObjective(milp, variables))},
  "constraints": ${list([...constraints, ...domains])}
}
`;
}

function termsOf({ indices, coefficients }: Linear, variables: readonly string[]): object[] {
  return indices.map((column, k) => ({
    coefficient: coefficients[k],
    variable: variables[column],
  }));
}

function affine(form: Linear, constant: number, variables: readonly string[]): object {
  return { type: "ScalarAffineFunction", terms: termsOf(form, variables), constant };
}

function stateObjective({ objective, sense }: Milp, variables: readonly string[]): object {
  if (sense === "satisfy") return { sense: "feasibility" };
  const form = scale(objective, sense === "maximize" ? -1 : 1);
  const stated = affine(form, form.constant, variables);
  return { sense: sense === "maximize" ? "max" : "min", function: stated };
}

/** JSON has no infinity, so a side without a bound needs a set of another type. */
function rangeSet({ lower, upper }: { lower: number; upper: number }): object | undefined {
  if (lower === upper) return { type: "EqualTo", value: lower };
  if (lower === -Infinity) return upper === Infinity ? undefined : { type: "LessThan", upper };
  return upper === Infinity ? { type: "GreaterThan", lower } : { type: "Interval", lower, upper };
}

function stateRow(row: MilpRow, variables: readonly string[]): object {
  if (!row.when) return { function: affine(row, 0, variables), set: rangeSet(row) };
  const selector = { indices: [row.when.column], coefficients: [1] };
  const terms = [selector, row].flatMap((form, k) =>
    termsOf(form, variables).map((term) => ({ output_index: k + 1, scalar_term: term })),
  );
  const activation = row.when.value === 1 ? "one" : "zero";
  return {
    function: { type: "VectorAffineFunction", terms, constants: [0, 0] },
    set: { type: "Indicator", set: rangeSet(row), activate_on: activation },
  };
}
