import { scale, shift, type Affine } from "../model/affine.js";
import type { Comparison, Condition, Model, Origin, Quantity, Variable } from "../model/model.js";
import type { Instance } from "./instance.js";
import { boundsOf, statementsOf, sumOf, truthOf, type Range, type Sum } from "./statements.js";

function joined(kind: "and" | "or", parts: Condition[]): Condition {
  return parts.length === 1 ? parts[0] : { kind, parts };
}

/** Each column is a variable under its own name, and each row has its name as its label. */
export function toModel(instance: Instance, margin: number): Model {
  const variables = instance.columns.map((column): Variable => {
    const [lower, upper] = boundsOf(column);
    const { name, integer, span } = column;
    return { kind: "variable", name, lower, upper, integer, origin: { span } };
  });
  const quantities: Quantity[] = [...variables];
  const squaresByForm = new Map<string, number>();

  const affine = ({ indices, coefficients, constant, squares }: Sum, origin: Origin): Affine => {
    if (squares.length === 0) return { indices, coefficients, constant };
    const terms = squares.map(({ weight, form }) => {
      const key = `${form.indices} ${form.coefficients}`;
      if (!squaresByForm.has(key)) {
        squaresByForm.set(key, quantities.length);
        quantities.push({
          kind: "curved",
          shape: { kind: "square" },
          arguments: [{ ...form, constant: 0 }],
          origin,
        });
      }
      return [squaresByForm.get(key)!, weight];
    });
    terms.sort(([a], [b]) => a - b);
    return {
      indices: [...indices, ...terms.map(([index]) => index)],
      coefficients: [...coefficients, ...terms.map(([, weight]) => weight)],
      constant,
    };
  };

  const comparison = (difference: Affine, relation: "<=" | "=", reversed = false): Comparison => {
    const { indices, coefficients, constant } = difference;
    const integral =
      Number.isInteger(constant) &&
      indices.every((j, k) => variables[j]?.integer && Number.isInteger(coefficients[k]));
    return { kind: "comparison", difference, relation, integral, reversed };
  };

  const condition = (range: Range, origin: Origin): Condition => {
    const truth = truthOf(range);
    if (truth !== undefined) return { kind: truth ? "and" : "or", parts: [] };
    const { lower, upper } = range;
    const form = affine(range.sum, origin);
    if (lower === upper) return comparison(shift(form, -upper), "=");
    return joined("and", [
      ...(lower > -Infinity ? [comparison(shift(scale(form, -1), lower), "<=", true)] : []),
      ...(upper < Infinity ? [comparison(shift(form, -upper), "<=")] : []),
    ]);
  };

  const constraints = Array.from(statementsOf(instance), ({ label, span, disjuncts }) => {
    const origin = { span, label };
    const parts = disjuncts.map((ranges) =>
      joined(
        "and",
        ranges.map((range) => condition(range, origin)),
      ),
    );
    return { condition: joined("or", parts), origin };
  });
  const { objective: row, sense } = instance;
  const origin = row && { span: row.span };
  const objective = origin && { sense, expression: affine(sumOf(row), origin), origin };
  const declarations = variables.map(({ name }, first) => ({ name, first, dimensions: [] }));
  return { quantities, variables, declarations, constraints, objective, margin };
}
