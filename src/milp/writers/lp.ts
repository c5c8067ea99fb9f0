// The CPLEX LP format, in the part of it that CBC, GLPK, HiGHS, SCIP and Gurobi all read.
import type { Column } from "../../dnf/program.js";
import { scale, type Linear } from "../../model/affine.js";
import { isBinary, relationOf, type Milp } from "../milp.js";
import { textOf } from "./lines.js";
import { namesOf, OBJECTIVE_NAME } from "./names.js";
import { portable } from "./portable.js";

/** Lines are broken between terms at this width. The format allows 255 characters. */
const WIDTH = 100;

export function writeLp(milp: Milp): string {
  return textOf(linesOf(portable(milp)));
}

function* linesOf(milp: Milp): Generator<string> {
  const { columns, rows, sense } = milp;
  const names = namesOf(milp);
  for (const entry of names.legend) yield `\\ ${entry}`;
  yield sense === "maximize" ? "Maximize" : "Minimize";
  yield wrapped([`${OBJECTIVE_NAME}:`, ...termsOf(objectiveOf(milp), names.columns)]);

  yield "Subject To";
  for (const [r, row] of rows.entries()) {
    const { symbol, limit } = relationOf(row);
    const condition = row.when ? ` ${names.columns[row.when.column]} = ${row.when.value} ->` : "";
    const terms = termsOf(row, names.columns);
    yield wrapped([`${names.rows[r]}:${condition}`, ...terms, `${symbol} ${limit}`]);
  }

  yield "Bounds";
  for (const [j, column] of columns.entries()) {
    if (!isBinary(column)) yield ` ${boundsOf(column, names.columns[j])}`;
  }
  const generals = names.columns.filter((_, j) => columns[j].integer && !isBinary(columns[j]));
  const binaries = names.columns.filter((_, j) => isBinary(columns[j]));
  if (generals.length > 0) yield `Generals\n${wrapped(generals)}`;
  if (binaries.length > 0) yield `Binaries\n${wrapped(binaries)}`;
  yield "End";
}

function wrapped(words: readonly string[]): string {
  let width = 0;
  const spaced = words.map((word, k) => {
    const breaks = k > 0 && width + word.length >= WIDTH;
    width = (breaks ? 0 : width) + word.length + 1;
    return breaks ? `\n ${word}` : ` ${word}`;
  });
  return spaced.join("");
}

/** A column exists only once a term mentions it, and an objective needs at least one term. */
function objectiveOf({ columns, rows, objective, sense }: Milp): Linear {
  const isMentioned = new Uint8Array(columns.length);
  for (const { indices } of [objective, ...rows]) for (const j of indices) isMentioned[j] = 1;
  for (const { when } of rows) if (when) isMentioned[when.column] = 1;
  const zeros = [...columns.keys()].filter((j) => !isMentioned[j]);
  if (objective.indices.length + zeros.length === 0) zeros.push(0);
  const { indices, coefficients } = scale(objective, sense === "maximize" ? -1 : 1);
  return {
    indices: [...indices, ...zeros],
    coefficients: [...coefficients, ...zeros.map(() => 0)],
  };
}

/** JavaScript prints the shortest decimal that reads back as the same double. */
function termsOf({ indices, coefficients }: Linear, names: readonly string[]): string[] {
  return indices.map((column, k) => {
    const size = Math.abs(coefficients[k]);
    const sign = coefficients[k] < 0 ? "- " : k > 0 ? "+ " : "";
    return size === 1 ? sign + names[column] : `${sign}${size} ${names[column]}`;
  });
}

/** The lower bound is always written, since it is 0 by default even below a negative upper one. */
function boundsOf({ lower, upper }: Column, name: string): string {
  if (lower === upper) return `${name} = ${lower}`;
  if (upper === Infinity) return lower === -Infinity ? `${name} free` : `${name} >= ${lower}`;
  return `${lower === -Infinity ? "-inf" : lower} <= ${name} <= ${upper}`;
}
