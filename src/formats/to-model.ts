import { scale, shift, unitForm, type Affine } from "../model/affine.js";
import type {
  Comparison,
  Condition,
  Constraint,
  Model,
  Origin,
  Quantity,
  Variable,
} from "../model/model.js";
import type { Instance, Product } from "./instance.js";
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
  const quantitiesByPair = new Map<string, number>();

  const quantityOf = ({ first, second }: Product, origin: Origin): number => {
    const pair = `${first} ${second}`;
    if (!quantitiesByPair.has(pair)) {
      const shape = { kind: first === second ? "square" : "product" } as const;
      const factors = first === second ? [unitForm(first)] : [unitForm(first), unitForm(second)];
      quantitiesByPair.set(pair, quantities.length);
      quantities.push({ kind: "curved", shape, arguments: factors, origin });
    }
    return quantitiesByPair.get(pair)!;
  };

  const affine = ({ indices, coefficients, constant, products }: Sum, origin: Origin): Affine => {
    if (products.length === 0) return { indices, coefficients, constant };
    const terms = products.map((product) => [quantityOf(product, origin), product.coefficient]);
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
    return truth === undefined
      ? comparisons(range, origin)
      : { kind: truth ? "and" : "or", parts: [] };
  };

  const comparisons = (range: Range, origin: Origin): Condition => {
    const { lower, upper } = range;
    const form = affine(range.sum, origin);
    if (lower === upper) return comparison(shift(form, -upper), "=");
    return joined("and", [
      ...(lower > -Infinity
        ? [comparison(shift(scale(form, -1), lower), "<=", upper === Infinity)]
        : []),
      ...(upper < Infinity ? [comparison(shift(form, -upper), "<=")] : []),
    ]);
  };

  const labelled: Constraint[] = [];
  const constraints = Array.from(statementsOf(instance), ({ label, span, disjuncts }) => {
    const origin = { span, label };
    const parts = disjuncts.map((ranges) =>
      joined(
        "and",
        ranges.map((range) => condition(range, origin)),
      ),
    );
    const constraint = { condition: joined("or", parts), origin };
    const [[range]] = disjuncts;
    if (label === undefined) return constraint;
    labelled.push(truthOf(range) ? { condition: comparisons(range, origin), origin } : constraint);
    return constraint;
  });
  const { objective: row, sense } = instance;
  const origin = row && { span: row.span };
  const objective = origin && { sense, expression: affine(sumOf(row), origin), origin };
  const declarations = variables.map(({ name }, first) => ({ name, first, dimensions: [] }));
  return { quantities, variables, declarations, constraints, labelled, objective, margin };
}
