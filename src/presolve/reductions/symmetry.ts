// Identical units can be put in any order, so only the solutions with them in lexicographic order are
// kept. Write x[i][u] for the i-th key of unit u. If each key is 1 in at most one unit, as where items
// go to bins, a unit's first item comes after that of the unit before:
//
//     x[i][u] <= Σ_{h < i} x[h][u − 1],
//
// and so x[i][u] = 0 for u > i. Otherwise the first keys, as the digits of a number, must not rise.
import type { DisjunctiveProgram, Row } from "../../dnf/program.js";
import { addScaled, constantForm, unitForm } from "../../model/affine.js";
import { coefficientOf, rowOn } from "../arithmetic.js";
import { componentsOf } from "../components.js";
import { allowsAtMostOne, fixedAt, isBinary, type Reduction } from "../reduction.js";
import { findIdenticalUnits, type Units } from "../symmetry/units.js";
import { usesOf } from "../uses.js";

/** Further digits would give a row coefficients of very unlike size. */
const MOST_DIGITS = 8;
/** Items past this many for each unit seldom come first in one. */
const ITEMS_PER_UNIT = 2;
const MOST_PRECEDENCE_TERMS = 10_000;

export const breakSymmetry: Reduction = (program, { postsolve }) => {
  const { inFunction } = usesOf(program);
  const wanted = [...program.columns.keys()].filter((j) => {
    const { integer, lower, upper } = program.columns[j];
    return integer && lower < upper && !inFunction[j];
  });
  const groups = independent(program, findIdenticalUnits(program, wanted));
  if (groups.length === 0) return program;
  const columns = [...program.columns];
  const rows = [...program.rows];
  for (const units of groups) {
    const { keys, areItems } = keysOf(program, units);
    const table = keys.map((key) => units.map((unit) => unit[key]));
    const source = columns[table[0][0]];
    if (areItems)
      table.forEach((item, i) =>
        item.slice(i + 1).forEach((j) => (columns[j] = fixedAt(columns[j], 0))),
      );
    rows.push(...(areItems ? precedenceRows : digitRows)(table, source));
    postsolve.record({ forward: (point) => sortUnits(point, units, keys) });
  }
  return { ...program, columns, rows };
};

/** The largest groups that share no column. Rows between components would keep those from being solved apart. */
function independent(program: DisjunctiveProgram, groups: readonly Units[]): Units[] {
  if (groups.length === 0) return [];
  const componentOf = new Int32Array(program.columns.length);
  componentsOf(program).forEach(({ columns }, k) => columns.forEach((j) => (componentOf[j] = k)));
  const sizeOf = (units: Units): number => units.length * units[0].length;
  const taken = new Set<number>();
  return groups
    .toSorted((first, second) => sizeOf(second) - sizeOf(first))
    .filter((units) => {
      const columns = units.flat();
      const isApart = units[0].some((j, k) => componentOf[j] !== componentOf[units[1][k]]);
      if (isApart || columns.some((j) => taken.has(j))) return false;
      for (const j of columns) taken.add(j);
      return true;
    });
}

/** Positions in a unit. Those that weigh most in the rows come first, since they decide most. */
function keysOf(program: DisjunctiveProgram, units: Units): { keys: number[]; areItems: boolean } {
  const { columns, rows } = program;
  const uses = usesOf(program);
  const [first] = units;
  const weights = first.map((j) =>
    uses.rows[j].reduce(
      (sum, r) => sum + Math.abs(coefficientOf(rows[r], j)),
      uses.upLocks[j] + uses.downLocks[j],
    ),
  );
  const integers = [...first.keys()]
    .filter(
      (key) => columns[first[key]].integer && columns[first[key]].lower < columns[first[key]].upper,
    )
    .sort((key, other) => weights[other] - weights[key]);
  const binaries = integers.filter((key) => isBinary(columns[first[key]]));
  const isItem = (key: number): boolean =>
    uses.rows[first[key]].some(
      (r) =>
        units.every((unit) => rows[r].indices.includes(unit[key])) &&
        allowsAtMostOne(rows[r], columns),
    );
  const items = binaries.filter(isItem);
  if (items.length > 0) return { keys: items, areItems: true };
  return {
    keys: binaries.length > 0 ? binaries.slice(0, MOST_DIGITS) : [integers[0]],
    areItems: false,
  };
}

type Source = Pick<Row, "origin">;

function rowOfTerms(terms: readonly (readonly [number, number])[], source: Source): Row {
  const form = terms.reduce(
    (sum, [j, factor]) => addScaled(sum, unitForm(j), factor),
    constantForm(0),
  );
  return rowOn(form, 0, Infinity, source);
}

function precedenceRows(table: readonly number[][], source: Source): Row[] {
  const rows: Row[] = [];
  const unitCount = table[0].length;
  let terms = 0;
  for (
    let i = 1;
    i < Math.min(table.length, ITEMS_PER_UNIT * unitCount) && terms < MOST_PRECEDENCE_TERMS;
    i++
  ) {
    for (let u = 1; u <= Math.min(i, unitCount - 1); u++) {
      const earlier = table.slice(u - 1, i).map((item) => [item[u - 1], 1] as const);
      rows.push(rowOfTerms([...earlier, [table[i][u], -1]], source));
      terms += earlier.length;
    }
  }
  return rows;
}

function digitRows(table: readonly number[][], source: Source): Row[] {
  const digitsOf = (u: number, sign: number): [number, number][] =>
    table.map((key, i) => [key[u], sign * 2 ** (table.length - 1 - i)]);
  return table[0]
    .slice(1)
    .map((_, u) => rowOfTerms([...digitsOf(u, 1), ...digitsOf(u + 1, -1)], source));
}

function sortUnits(point: Float64Array, units: Units, keys: readonly number[]): void {
  const values = units.map((unit) => unit.map((j) => point[j]));
  values.sort(
    (first, second) => keys.map((key) => Math.round(second[key] - first[key])).find(Boolean) ?? 0,
  );
  units.forEach((unit, u) => unit.forEach((j, k) => (point[j] = values[u][k])));
}
