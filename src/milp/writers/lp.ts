// The CPLEX LP format, in the part of it that CBC, GLPK, HiGHS, SCIP and Gurobi all read.
import type { Column } from "../../dnf/program.js";
import { scale, type Linear } from "../../model/affine.js";
import { isBinary, relationOf, type Milp } from "../milp.js";
import { namesOf, OBJECTIVE_NAME } from "./names.js";
import { portable } from "./portable.js";

/** Lines are broken between terms at this width. The format allows 255 characters. */
const WIDTH = 100;

export function writeLp(original: Milp): string {
  const milp = portable(original);
  const { columns, rows, sense } = milp;
  const names = namesOf(milp);
  const lines = names.legend.map((entry) => `\\ ${entry}`);
  const addWrapped = (words: readonly string[]): void => {
    let start = 0;
    let width = 0;
    words.forEach((word, k) => {
      width += word.length + 1;
      if (width <= WIDTH || k === start) return;
      lines.push(["", ...words.slice(start, k)].join(" "));
      [start, width] = [k, word.length + 1];
    });
    lines.push(["", ...words.slice(start)].join(" "));
  };

  lines.push(sense === "maximize" ? "Maximize" : "Minimize");
  addWrapped([`${OBJECTIVE_NAME}:`, ...termsOf(objectiveOf(milp), names.columns)]);
  lines.push("Subject To");
  rows.forEach((row, r) => {
    const { symbol, limit } = relationOf(row);
    const condition = row.when ? ` ${names.columns[row.when.column]} = ${row.when.value} ->` : "";
    const terms = termsOf(row, names.columns);
    addWrapped([`${names.rows[r]}:${condition}`, ...terms, `${symbol} ${limit}`]);
  });

  lines.push("Bounds");
  columns.forEach((column, j) => {
    if (!isBinary(column)) lines.push(` ${boundsOf(column, names.columns[j])}`);
  });
  const generals = names.columns.filter((_, j) => columns[j].integer && !isBinary(columns[j]));
  const binaries = names.columns.filter((_, j) => isBinary(columns[j]));
  for (const [title, members] of Object.entries({ Generals: generals, Binaries: binaries })) {
    if (members.length === 0) continue;
    lines.push(title);
    addWrapped(members);
  }
  lines.push("End", "");
  return lines.join("\n");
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
