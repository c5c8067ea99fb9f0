// AMPL's .nl format, as text: D. M. Gay, "Writing .nl Files" (2005). Names stand in comments.
import type { Column } from "../../dnf/program.js";
import { scale, type Affine, type Linear } from "../../model/affine.js";
import { columnsIn, constant, type Expression, type Operator } from "../expression.js";
import { isBinary, type Milp } from "../milp.js";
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
  /** The MILP's column at each of the file's positions. A last one may have been added. */
  readonly order: readonly number[];
  /** For each position. */
  readonly names: readonly string[];
}

/** Entries of `start` that are NaN are left out. */
export function writeNl(given: Milp, start: ArrayLike<number> = []): NlFile {
  // The format has a place for the objective's constant.
  const withoutConstant = portable({ ...given, objective: { ...given.objective, constant: 0 } });
  const objective = { ...withoutConstant.objective, constant: given.objective.constant };
  const rows = withoutConstant.rows.toSorted((a, b) => Number(!a.nonlinear) - Number(!b.nonlinear));
  const writer = new NlWriter({ ...withoutConstant, rows, objective });
  const { order, names } = writer;
  return { text: textOf(writer.lines(start)), order, names: order.map((j) => names.columns[j]) };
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

  constructor(private readonly milp: Milp) {
    const { columns, rows } = milp;
    const isNonlinear = new Uint8Array(columns.length);
    this.gradients = rows.map((row) => {
      if (!row.nonlinear) return row;
      const inside = columnsIn(row.nonlinear);
      for (const j of inside) isNonlinear[j] = 1;
      for (const j of row.indices) inside.delete(j);
      const zeros = Array<number>(inside.size).fill(0);
      return {
        indices: [...row.indices, ...inside],
        coefficients: [...row.coefficients, ...zeros],
      };
    });
    this.names = namesOf(milp);
    this.groups = columns.map((column, j) => groupOf(column, isNonlinear[j] === 1));
    this.order = [...columns.keys()].sort((a, b) => this.groups[a] - this.groups[b]);
    this.positions = new Int32Array(columns.length);
    this.order.forEach((j, position) => (this.positions[j] = position));
  }

  *lines(start: ArrayLike<number>): Generator<string> {
    const { milp, order, names, gradients } = this;
    const { columns, rows, sense } = milp;
    const objective = scale(milp.objective, sense === "maximize" ? -1 : 1);
    yield* this.header();
    for (const [r, { nonlinear = constant(0) }] of rows.entries()) {
      yield `C${r}\t#${names.rows[r]}`;
      yield* this.expression(nonlinear);
    }
    yield `O0 ${sense === "maximize" ? 1 : 0}\nn${objective.constant}`;
    const started = order.filter((j) => Number.isFinite(start[j]));
    yield `x${started.length}`;
    for (const j of started) yield `${this.positions[j]} ${start[j]}`;
    yield "r";
    for (const row of rows) yield rangeLine(row);
    yield "b";
    for (const j of order) yield `${rangeLine(columns[j])}\t#${names.columns[j]}`;

    const counts = new Int32Array(columns.length);
    for (const { indices } of gradients) for (const j of indices) counts[j]++;
    yield `k${columns.length - 1}`;
    let entries = 0;
    for (const j of order.slice(0, -1)) yield String((entries += counts[j]));
    for (const [r, gradient] of gradients.entries()) yield* this.entries(`J${r}`, gradient);
    yield* this.entries("G0", objective);
  }

  private header(): string[] {
    const { columns, rows, objective } = this.milp;
    const sizes = [0, 0, 0, 0, 0];
    for (const group of this.groups) sizes[group]++;
    const equations = rows.filter(({ lower, upper }) => lower === upper).length;
    const entries = this.gradients.reduce((count, { indices }) => count + indices.length, 0);
    return [
      "g3 1 1 0",
      ` ${columns.length} ${rows.length} 1 0 ${equations}\t# columns, rows, objectives, ranges, equations`,
      ` ${rows.filter(({ nonlinear }) => nonlinear).length} 0\t# nonlinear rows, objectives`,
      " 0 0\t# network rows",
      ` ${sizes[Group.NonlinearReal] + sizes[Group.NonlinearInteger]} 0 0\t# nonlinear columns in rows, objectives, both`,
      " 0 0 0 1\t# network columns, functions, arithmetic, flags",
      ` ${sizes[Group.Binary]} ${sizes[Group.Integer]} 0 ${sizes[Group.NonlinearInteger]} 0\t# binary, integer, nonlinear integer columns`,
      ` ${entries} ${objective.indices.length}\t# entries in rows, objectives`,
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
