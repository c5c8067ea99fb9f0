// Branching on x wanders when few whole points satisfy its equations. Those points are a lattice,
// x = origin + B·λ, and with a short basis B the search does far better on λ (Aardal, Hurkens and
// Lenstra). The equations go, and the bounds of x become rows.
import type { DisjunctiveProgram, Row } from "../../dnf/program.js";
import { rowBetween } from "../../dnf/rows.js";
import { valueAt, type Affine } from "../../model/affine.js";
import { coefficientOf, largestCoefficient, replaceInRow, rowOn } from "../arithmetic.js";
import { Costs } from "../costs.js";
import { ColumnGroups, groupBy } from "../groups.js";
import {
  allWholePoints,
  coordinatesNear,
  intersect,
  withOriginNear,
  withShortBasis,
  type Lattice,
} from "../lattice.js";
import type { Postsolve } from "../postsolve.js";
import { fixedAt, infeasible, type Reduction } from "../reduction.js";
import { usesOf } from "../uses.js";

const MOST_COLUMNS = 30;
const MOST_SYSTEMS = 50;
/** Branching and propagation soon exhaust a narrower range. */
const LEAST_WIDTH = 8;
/** Larger entries of B would make rows that an LP cannot be trusted with. */
const LARGEST_STEP = 1e7;

export const solveIntegerEquations: Reduction = (program, { postsolve }) => {
  const { columns } = program;
  const isWide = (j: number): boolean => columns[j].upper - columns[j].lower >= LEAST_WIDTH;
  const equations = program.rows.filter(
    ({ indices, coefficients, lower, upper }) =>
      lower === upper &&
      indices.every((j) => columns[j].integer) &&
      indices.filter(isWide).length > 1 &&
      [lower, ...coefficients].every(Number.isSafeInteger),
  );
  if (equations.length === 0) return program;
  const groups = new ColumnGroups(columns.length);
  for (const { indices } of equations) groups.join(indices[0], indices);
  const systems = [...groupBy(equations, ({ indices }) => groups.leaderOf(indices[0])).values()];
  const uses = usesOf(program);

  let reduced = program;
  for (const system of systems.slice(0, MOST_SYSTEMS)) {
    const unknowns = [...new Set(system.flatMap(({ indices }) => indices))];
    // Sums and differences alone, as in a network, have whole vertices already.
    if (unknowns.length > MOST_COLUMNS || system.every((row) => largestCoefficient(row) === 1))
      continue;
    const lattice = solutionsOf(system, unknowns);
    if (!lattice) return infeasible(program, system[0].origin);
    if (!unknowns.every((j) => uses.isPlain(j))) continue;
    reduced = onLattice(reduced, system, unknowns, lattice, postsolve) ?? reduced;
  }
  return reduced;
};

function solutionsOf(system: readonly Row[], unknowns: readonly number[]): Lattice | undefined {
  let lattice = allWholePoints(unknowns.length);
  for (const row of system) {
    const normal = unknowns.map((j) => BigInt(coefficientOf(row, j)));
    const smaller = intersect(lattice, normal, BigInt(row.lower));
    if (!smaller) return undefined;
    lattice = withShortBasis(smaller);
  }
  return lattice;
}

/** Undefined if the numbers grow too large. */
function onLattice(
  program: DisjunctiveProgram,
  system: readonly Row[],
  unknowns: readonly number[],
  solutions: Lattice,
  postsolve: Postsolve,
): DisjunctiveProgram | undefined {
  const columns = [...program.columns];
  const first = columns.length;
  const corner = unknowns.map((j) =>
    BigInt(Math.min(Math.max(0, columns[j].lower), columns[j].upper)),
  );
  const lattice = withOriginNear(solutions, corner);
  const values = unknowns.map((_, n): Affine => {
    const steps = [...lattice.basis.keys()].filter((k) => lattice.basis[k][n] !== 0n);
    return {
      indices: steps.map((k) => first + k),
      coefficients: steps.map((k) => Number(lattice.basis[k][n])),
      constant: Number(lattice.origin[n]),
    };
  });
  const { origin } = system[0];
  for (let k = first; k < first + lattice.basis.length; k++) {
    columns.push({ name: `$step${k}`, lower: -Infinity, upper: Infinity, integer: true, origin });
  }

  let rows = program.rows.filter((row) => !system.includes(row));
  const costs = new Costs(program.objective);
  for (const [n, j] of unknowns.entries()) {
    const value = values[n];
    if (largestCoefficient(value) > LARGEST_STEP || !Number.isSafeInteger(value.constant))
      return undefined;
    const replaced = rows.map((row) =>
      row.indices.includes(j) ? replaceInRow(row, j, value, columns) : row,
    );
    if (!costs.replace(j, value) || !replaced.every((row) => row !== undefined)) return undefined;
    const bounds = rowBetween(columns[j].lower, value, columns[j].upper);
    rows = [...replaced, rowOn(bounds, bounds.lower, bounds.upper, columns[j])];
    columns[j] = fixedAt(columns[j], 0);
  }
  postsolve.record({
    back: (point) => unknowns.forEach((j, n) => (point[j] = valueAt(values[n], point))),
    forward: (point) => {
      const target = unknowns.map((j) => BigInt(Math.round(point[j])));
      point.set(coordinatesNear(lattice, target).map(Number), first);
    },
  });
  return { ...program, columns, rows, objective: costs.objective };
}
