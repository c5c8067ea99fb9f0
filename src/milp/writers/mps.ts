// Free MPS. It always minimises: GLPK rejects an OBJSENSE section, and CBC ignores it.
import type { Column } from "../../dnf/program.js";
import { relationOf, type Milp } from "../milp.js";
import { namesOf, OBJECTIVE_NAME, type Names } from "./names.js";
import { portable } from "./portable.js";

const ROW_TYPES = { "=": "E", "<=": "L", ">=": "G" };

export function writeMps(original: Milp): string {
  const milp = portable(original);
  const { columns, rows, sense } = milp;
  const names = namesOf(milp);
  const negated = sense === "maximize" ? ["The model maximises: this objective is negated."] : [];
  const indicators = rows.flatMap(({ when }, r) =>
    when ? ` IF ${names.rows[r]} ${names.columns[when.column]} ${when.value}` : [],
  );
  return [
    ...[...negated, ...names.legend].map((comment) => `* ${comment}`),
    // Without FREE, CBC guesses from each line whether its fields are in fixed positions.
    "NAME model FREE",
    "ROWS",
    ` N ${OBJECTIVE_NAME}`,
    ...rows.map((row, r) => ` ${ROW_TYPES[relationOf(row).symbol]} ${names.rows[r]}`),
    "COLUMNS",
    ...columnLines(milp, names),
    "RHS",
    ...rows.flatMap((row, r) => {
      const { limit } = relationOf(row);
      return limit === 0 ? [] : ` RHS ${names.rows[r]} ${limit}`;
    }),
    "BOUNDS",
    ...columns.flatMap((column, j) => boundLines(column, names.columns[j])),
    ...(indicators.length > 0 ? ["INDICATORS", ...indicators] : []),
    "ENDATA",
    "",
  ].join("\n");
}

function columnLines({ columns, rows, objective }: Milp, names: Names): string[] {
  const entries = columns.map((): string[] => []);
  const rowNames = [OBJECTIVE_NAME, ...names.rows];
  [objective, ...rows].forEach(({ indices, coefficients }, r) => {
    indices.forEach((j, k) => {
      entries[j].push(` ${names.columns[j]} ${rowNames[r]} ${coefficients[k]}`);
    });
  });
  const lines: string[] = [];
  columns.forEach(({ integer }, j) => {
    if (integer && !columns[j - 1]?.integer) lines.push(" MARKER 'MARKER' 'INTORG'");
    lines.push(entries[j].join("\n") || ` ${names.columns[j]} ${OBJECTIVE_NAME} 0`);
    if (integer && !columns[j + 1]?.integer) lines.push(" MARKER 'MARKER' 'INTEND'");
  });
  return lines;
}

/** Both ends are always written, since some readers take an integer without bounds as binary. */
function boundLines({ lower, upper }: Column, name: string): string[] {
  if (lower === upper) return [` FX BOUND ${name} ${lower}`];
  if (lower === -Infinity && upper === Infinity) return [` FR BOUND ${name}`];
  return [
    lower === -Infinity ? ` MI BOUND ${name}` : ` LO BOUND ${name} ${lower}`,
    upper === Infinity ? ` PL BOUND ${name}` : ` UP BOUND ${name} ${upper}`,
  ];
}
