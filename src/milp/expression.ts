// The nonlinear part of a row, as a graph in which operands may be shared.
import type { CurveShape, Supremum } from "../convex/function.js";
import type { Curve } from "../dnf/program.js";
import type { Affine } from "../model/affine.js";

export type Operator =
  "sum" | "product" | "quotient" | "power" | "exp" | "log" | "sqrt" | "sin" | "cos";

export type Expression = Affine | Operation;

export interface Operation {
  readonly operator: Operator;
  /** Any number for a sum, two for a product, a quotient or a power, and one for a function. */
  readonly operands: readonly Expression[];
}

export function constant(value: number): Affine {
  return { indices: [], coefficients: [], constant: value };
}

export function apply(operator: Operator, ...operands: Expression[]): Operation {
  return { operator, operands };
}

export function negated(expression: Expression): Operation {
  return apply("product", constant(-1), expression);
}

function squared(operand: Expression): Operation {
  return apply("power", operand, constant(2));
}

export function sumOfSquares(operands: readonly Expression[]): Operation {
  return { operator: "sum", operands: operands.map(squared) };
}

/** A supremum over a continuum has no formula. */
export type Formula = Exclude<CurveShape, Supremum>;

export function hasFormula({ shape }: Curve): boolean {
  return shape.kind !== "supremum";
}

export function expressionOf(formula: Formula, operands: readonly Expression[]): Operation {
  switch (formula.kind) {
    case "product":
    case "quotient":
    case "sin":
    case "cos":
      return apply(formula.kind, ...operands);
    case "power":
      return apply("power", operands[0], constant(formula.exponent));
    case "entropy":
      return apply("product", operands[0], apply("log", operands[0]));
    // The quotient that it guards has no value at 0 for the reader either.
    case "nonzero":
      return apply("product", constant(1), constant(1));
    case "norm":
      return apply("sqrt", sumOfSquares(operands));
    case "square":
      return squared(operands[0]);
    case "exp":
      return apply("exp", operands[0]);
    case "negativeLog":
      return negated(apply("log", operands[0]));
    case "negativeSqrt":
      return negated(apply("sqrt", operands[0]));
  }
}

function partsOf(expression: Expression): Expression[] {
  const reached = new Set([expression]);
  for (const part of reached) {
    if ("operator" in part) for (const operand of part.operands) reached.add(operand);
  }
  return [...reached];
}

export function columnsIn(expression: Expression): Set<number> {
  return new Set(partsOf(expression).flatMap((part) => ("operator" in part ? [] : part.indices)));
}

/** Only a norm is written as the root of something that is not affine. */
export function hasNorm(expression: Expression): boolean {
  return partsOf(expression).some(
    (part) => "operator" in part && part.operator === "sqrt" && "operator" in part.operands[0],
  );
}
