// AMPL's .nl format, as text: D. M. Gay, "Writing .nl Files" (2005). Names stand in comments.
import type { Column } from "../../dnf/program.js";
import { scale, type Affine, type Linear } from "../../model/affine.js";
import {
  apply,
  columnsIn,
  constant,
  negated,
  type Expression,
  type Operator,
} from "../expression.js";
import { isBinary, type Milp } from "../milp.js";
import { restoreInlined, withCurvesInlined, type Inlined } from "./inline-curves.js";
import { textOf } from "./lines.js";
import { namesOf } from "./names.js";
import { portable } from "./portable.js";

const OPCODES: Record<Operator, number> = {
  sum: 0,
  product: 2,
  quotient: 3,
  power: 5,
  sqrt: 39,
  sin: 41,
  log: 43,
  exp: 44,
  cos: 46,
};
const LONG_SUM = 54;

/** The order that the format prescribes for columns. */
enum Group {
  NonlinearReal,
  NonlinearInteger,
  Real,
  Binary,
  Integer,
}

export interface NlFile {
  readonly text: string;
  /** The MILP's column at each of the file's positions. Some are left out, and one may be added. */
  readonly order: readonly number[];
  /** For each position. */
  readonly names: readonly string[];
  /** The MILP's point, from a value for each position. */
  pointAt(values: readonly number[]): Float64Array;
}

/** Entries of `start` that are NaN are left out. */
export function writeNl(given: Milp, start: ArrayLike<number> = []): NlFile {
  const inlined = withCurvesInlined(given);
  // The format has a place for the objective's constant.
  const { objective } = inlined;
  const { columns, rows } = portable({ ...inlined, objective: { ...objective, constant: 0 } });
  const nonlinearFirst = rows.toSorted((a, b) => Number(!a.nonlinear) - Number(!b.nonlinear));
  const writer = new NlWriter({ ...inlined, columns, rows: nonlinearFirst });
  const { order, names } = writer;
  const pointAt = (values: readonly number[]): Float64Array => {
    const point = new Float64Array(columns.length);
    order.forEach((j, position) => (point[j] = values[position]));
    restoreInlined(inlined, point);
    return point;
  };
  const text = textOf(writer.lines(start));
  return { text, order, names: order.map((j) => names.columns[j]), pointAt };
}

function groupOf(column: Column, isNonlinear: boolean): Group {
  if (isNonlinear) return column.integer ? Group.NonlinearInteger : Group.NonlinearReal;
  return !column.integer ? Group.Real : isBinary(column) ? Group.Binary : Group.Integer;
}

function rangeLine({ lower, upper }: Pick<Column, "lower" | "upper">): string {
  if (lower === upper) return `4 ${lower}`;
  if (lower === -Infinity) return upper === Infinity ? "3" : `1 ${upper}`;
  return upper === Infinity ? `2 ${lower}` : `0 ${lower} ${upper}`;
}

class NlWriter {
  readonly order: number[];
  readonly names;
  private readonly positions: Int32Array;
  private readonly groups: Group[];
  /** The linear part of each row, with a zero for each column that only its nonlinear part has. */
  private readonly gradients: Linear[];
  private readonly costs: Linear;

  constructor(private readonly milp: Inlined) {
    const { columns, rows, sense, inlined } = milp;
    const isNonlinear = new Uint8Array(columns.length);
    const gradientOf = (form: Linear, nonlinear?: Expression): Linear => {
      if (!nonlinear) return form;
      const inside = columnsIn(nonlinear);
      for (const j of inside) isNonlinear[j] = 1;
      for (const j of form.indices) inside.delete(j);
      const zeros = Array<number>(inside.size).fill(0);
      return {
        indices: [...form.indices, ...inside],
        coefficients: [...form.coefficients, ...zeros],
      };
    };
    this.gradients = rows.map((row) => gradientOf(row, row.nonlinear));
    const objective = scale(milp.objective, sense === "maximize" ? -1 : 1);
    this.costs = gradientOf(objective, milp.nonlinearObjective);
    this.names = namesOf(milp);
    this.groups = columns.map((column, j) => groupOf(column, isNonlinear[j] === 1));
    const absent = new Set(inlined.map(({ column }) => column));
    this.order = [...columns.keys()]
      .filter((j) => !absent.has(j))
      .sort((a, b) => this.groups[a] - this.groups[b]);
    this.positions = new Int32Array(columns.length);
    this.order.forEach((j, position) => (this.positions[j] = position));
  }

  *lines(start: ArrayLike<number>): Generator<string> {
    const { milp, order, names, gradients } = this;
    const { columns, rows, sense } = milp;
    yield* this.header();
    for (const [r, { nonlinear = constant(0) }] of rows.entries()) {
      yield `C${r}\t#${names.rows[r]}`;
      yield* this.expression(nonlinear);
    }
    yield `O0 ${sense === "maximize" ? 1 : 0}`;
    yield* this.expression(this.restOfObjective());
    const started = order.filter((j) => Number.isFinite(start[j]));
    yield `x${started.length}`;
    for (const j of started) yield `${this.positions[j]} ${start[j]}`;
    yield "r";
    for (const row of rows) yield rangeLine(row);
    yield "b";
    for (const j of order) yield `${rangeLine(columns[j])}\t#${names.columns[j]}`;

    const counts = new Int32Array(columns.length);
    for (const { indices } of gradients) for (const j of indices) counts[j]++;
    yield `k${order.length - 1}`;
    let entries = 0;
    for (const j of order.slice(0, -1)) yield String((entries += counts[j]));
    for (const [r, gradient] of gradients.entries()) yield* this.entries(`J${r}`, gradient);
    yield* this.entries("G0", this.costs);
  }

  /** All of it but the linear terms, in the model's sense. */
  private restOfObjective(): Expression {
    const { objective, nonlinearObjective: nonlinear, sense } = this.milp;
    const isMaximised = sense === "maximize";
    const offset = constant(isMaximised ? 0 - objective.constant : objective.constant);
    return nonlinear ? apply("sum", isMaximised ? negated(nonlinear) : nonlinear, offset) : offset;
  }

  private header(): string[] {
    const { rows, nonlinearObjective } = this.milp;
    const sizes = [0, 0, 0, 0, 0];
    for (const j of this.order) sizes[this.groups[j]]++;
    const nonlinearRows = rows.filter(({ nonlinear }) => nonlinear).length;
    // Where both the rows and the objective are nonlinear, each such column counts as so in both.
    const inWhich = (count: number): number[] => [
      nonlinearRows > 0 ? count : 0,
      nonlinearObjective ? count : 0,
      nonlinearRows > 0 && nonlinearObjective ? count : 0,
    ];
    const nonlinearColumns = inWhich(sizes[Group.NonlinearReal] + sizes[Group.NonlinearInteger]);
    const [inRows, inObjective, inBoth] = inWhich(sizes[Group.NonlinearInteger]);
    const equations = rows.filter(({ lower, upper }) => lower === upper).length;
    const entries = this.gradients.reduce((count, { indices }) => count + indices.length, 0);
    return [
      "g3 1 1 0",
      ` ${this.order.length} ${rows.length} 1 0 ${equations}\t# columns, rows, objectives, ranges, equations`,
      ` ${nonlinearRows} ${nonlinearObjective ? 1 : 0}\t# nonlinear rows, objectives`,
      " 0 0\t# network rows",
      ` ${nonlinearColumns.join(" ")}\t# nonlinear columns in rows, objectives, both`,
      " 0 0 0 1\t# network columns, functions, arithmetic, flags",
      ` ${sizes[Group.Binary]} ${sizes[Group.Integer]} ${inBoth} ${inRows - inBoth} ${inObjective - inBoth}\t# binary, integer, nonlinear integer columns`,
      ` ${entries} ${this.costs.indices.length}\t# entries in rows, objectives`,
      " 0 0\t# lengths of names",
      " 0 0 0 0 0\t# common expressions",
    ];
  }

  private *entries(heading: string, { indices, coefficients }: Linear): Generator<string> {
    if (indices.length === 0) return;
    yield `${heading} ${indices.length}`;
    const entries = indices.map((j, k) => [this.positions[j], coefficients[k]]);
    for (const entry of entries.sort(([a], [b]) => a - b)) yield entry.join(" ");
  }

  /** In prefix order. */
  private *expression(expression: Expression): Generator<string> {
    if (!("operator" in expression)) return yield* this.affine(expression);
    const { operator, operands } = expression;
    yield* operator === "sum" ? sumHeading(operands.length) : [`o${OPCODES[operator]}`];
    for (const operand of operands) yield* this.expression(operand);
  }

  private *affine({ indices, coefficients, constant }: Affine): Generator<string> {
    yield* sumHeading(indices.length + Number(constant !== 0));
    for (const [k, j] of indices.entries()) {
      if (coefficients[k] !== 1) yield `o${OPCODES.product}\nn${coefficients[k]}`;
      yield `v${this.positions[j]}`;
    }
    if (constant !== 0) yield `n${constant}`;
  }
}

/** A list must have three terms or more. */
function sumHeading(terms: number): string[] {
  return [["n0"], [], [`o${OPCODES.sum}`]][terms] ?? [`o${LONG_SUM}`, String(terms)];
}
