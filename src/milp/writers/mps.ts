// Free MPS. It always minimises: GLPK rejects an OBJSENSE section, and CBC ignores it.
import type { Column } from "../../dnf/program.js";
import type { Linear } from "../../model/affine.js";
import { isBinary, relationOf, type Milp } from "../milp.js";
import { textOf } from "./lines.js";
import { namesOf, OBJECTIVE_NAME, type Names } from "./names.js";
import { portable } from "./portable.js";

const ROW_TYPES = { "=": "E", "<=": "L", ">=": "G" };

export function writeMps(milp: Milp): string {
  return textOf(linesOf(portable(milp)));
}

function* linesOf(milp: Milp): Generator<string> {
  const { columns, rows, sense } = milp;
  const names = namesOf(milp);
  if (sense === "maximize") yield "* The model maximises: this objective is negated.";
  for (const entry of names.legend) yield `* ${entry}`;
  // Without FREE, CBC guesses from each line whether its fields are in fixed positions.
  yield* ["NAME model FREE", "ROWS", ` N ${OBJECTIVE_NAME}`];
  for (const [r, row] of rows.entries())
    yield ` ${ROW_TYPES[relationOf(row).symbol]} ${names.rows[r]}`;
  yield "COLUMNS";
  yield* columnLines(milp, names);
  yield "RHS";
  for (const [r, row] of rows.entries()) {
    const { limit } = relationOf(row);
    if (limit !== 0) yield ` RHS ${names.rows[r]} ${limit}`;
  }
  yield "BOUNDS";
  for (const [j, column] of columns.entries()) yield* boundLines(column, names.columns[j]);
  if (rows.some(({ when }) => when)) yield "INDICATORS";
  for (const [r, { when }] of rows.entries()) {
    if (when) yield ` IF ${names.rows[r]} ${names.columns[when.column]} ${when.value}`;
  }
  yield "ENDATA";
}

function* columnLines({ columns, rows, objective }: Milp, names: Names): Generator<string> {
  const rowNames = [OBJECTIVE_NAME, ...names.rows];
  const { starts, rowNumbers, values } = byColumn([objective, ...rows], columns.length);
  for (const [j, { integer }] of columns.entries()) {
    if (integer && !columns[j - 1]?.integer) yield " MARKER 'MARKER' 'INTORG'";
    if (starts[j] === starts[j + 1]) yield ` ${names.columns[j]} ${OBJECTIVE_NAME} 0`;
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      yield ` ${names.columns[j]} ${rowNames[rowNumbers[k]]} ${values[k]}`;
    }
    if (integer && !columns[j + 1]?.integer) yield " MARKER 'MARKER' 'INTEND'";
  }
}

/** Column j has the entries from `starts[j]` to before `starts[j + 1]`. */
function byColumn(
  rows: readonly Linear[],
  columnCount: number,
): { starts: Int32Array; rowNumbers: Int32Array; values: Float64Array } {
  const starts = new Int32Array(columnCount + 1);
  for (const { indices } of rows) for (const j of indices) starts[j + 1]++;
  for (let j = 0; j < columnCount; j++) starts[j + 1] += starts[j];
  const next = starts.slice();
  const rowNumbers = new Int32Array(starts[columnCount]);
  const values = new Float64Array(rowNumbers.length);
  rows.forEach(({ indices, coefficients }, r) => {
    indices.forEach((j, k) => {
      rowNumbers[next[j]] = r;
      values[next[j]++] = coefficients[k];
    });
  });
  return { starts, rowNumbers, values };
}

/** Both ends are always written, since some readers take an integer without bounds as binary. */
function boundLines(column: Column, name: string): string[] {
  const { lower, upper } = column;
  // SCIP takes only a column of this type as the binary of an indicator.
  if (isBinary(column)) return [` BV BOUND ${name}`];
  if (lower === upper) return [` FX BOUND ${name} ${lower}`];
  if (lower === -Infinity && upper === Infinity) return [` FR BOUND ${name}`];
  return [
    lower === -Infinity ? ` MI BOUND ${name}` : ` LO BOUND ${name} ${lower}`,
    upper === Infinity ? ` PL BOUND ${name}` : ` UP BOUND ${name} ${upper}`,
  ];
}
