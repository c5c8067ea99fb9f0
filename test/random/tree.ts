// Random models as trees of their own, so that the oracle shares no code with the compiler.
// Every number is a small multiple of a power of two, which keeps sums and products exact.

export type Expression =
  | { kind: "linear"; coefficients: number[]; constant: number }
  | { kind: "max" | "min" | "sum"; parts: Expression[] }
  | { kind: "abs"; part: Expression }
  | { kind: "scaled"; factor: number; part: Expression }
  | { kind: "count"; conditions: Condition[] };

export type Relation = "<=" | ">=" | "=" | "<" | ">" | "!=";

export type Condition =
  | { kind: "compare"; left: Expression; relation: Relation; right: Expression }
  | { kind: "and" | "or"; parts: Condition[] }
  | { kind: "xor" | "=>" | "<=>"; left: Condition; right: Condition }
  | { kind: "not"; part: Condition }
  | { kind: "among"; part: Expression; values: number[] }
  | { kind: "flag"; variable: number };

export interface Variable {
  type: "real" | "integer" | "binary";
  lower: number;
  upper: number;
}

export interface Tree {
  variables: Variable[];
  constraints: Condition[];
  objective?: { sense: "minimize" | "maximize"; expression: Expression };
  margin: number;
}

export const nameOf = (variable: number): string => `x${variable + 1}`;

export function linear(coefficients: number[], constant = 0): Expression {
  return { kind: "linear", coefficients, constant };
}

export function variableAt(variable: number, constant = 0): Expression {
  return linear([...Array(variable).fill(0), 1], constant);
}

export function compare(left: Expression, relation: Relation, right: Expression): Condition {
  return { kind: "compare", left, relation, right };
}

function linearText(coefficients: number[], constant: number): string {
  const terms = coefficients.flatMap((value, j) => (value === 0 ? [] : `${value}*${nameOf(j)}`));
  if (constant !== 0 || terms.length === 0) terms.push(String(constant));
  return terms.join(" + ").replaceAll("+ -", "- ");
}

function expressionText(expression: Expression): string {
  switch (expression.kind) {
    case "linear":
      return linearText(expression.coefficients, expression.constant);
    case "max":
    case "min":
      return `${expression.kind}(${expression.parts.map(expressionText).join(", ")})`;
    case "sum":
      return expression.parts.map(expressionText).join(" + ");
    case "abs":
      return `abs(${expressionText(expression.part)})`;
    case "scaled":
      return `${expression.factor}*(${expressionText(expression.part)})`;
    case "count":
      return `count(${expression.conditions.map(conditionText).join(", ")})`;
  }
}

function conditionText(condition: Condition): string {
  const operand = (part: Condition): string => `(${conditionText(part)})`;
  switch (condition.kind) {
    case "compare":
      return `${expressionText(condition.left)} ${condition.relation} ${expressionText(condition.right)}`;
    case "and":
    case "or":
      return condition.parts.map(operand).join(` ${condition.kind} `);
    case "not":
      return `not ${operand(condition.part)}`;
    case "among":
      return `${expressionText(condition.part)} in {${condition.values.join(", ")}}`;
    case "flag":
      return nameOf(condition.variable);
    default:
      return `${operand(condition.left)} ${condition.kind} ${operand(condition.right)}`;
  }
}

function declarationText({ type, lower, upper }: Variable, j: number): string {
  if (type === "binary") return `var ${nameOf(j)} binary`;
  if (type === "integer") return `var ${nameOf(j)} in ${lower}..${upper}`;
  if (lower === -Infinity && upper === Infinity) return `var ${nameOf(j)}`;
  return `var ${nameOf(j)} in [${lower}, ${upper}]`.replaceAll("Infinity", "inf");
}

export function textOf({ variables, constraints, objective, margin }: Tree): string {
  return [
    `# --margin ${margin}`,
    ...variables.map(declarationText),
    ...constraints.map(conditionText),
    objective ? `${objective.sense} ${expressionText(objective.expression)}\n` : "",
  ].join("\n");
}
