// A learned clause negates bounds, and `x >= 3` has a closed negation only on whole numbers. So a real
// column that disjuncts put in order is represented by the step of a grid in which it lies:
//
//     X = floor(unit·x − origin).
//
// If x + w <= y then X + floor(unit·w) <= Y, whatever other rows x and y are in, so any grid is sound.
// Nothing is lost where unit·w is whole, and the units are chosen to make it so. A weight that
// rounding has left just short of a whole number counts as that number, which errs for a point at the
// very start of a step. So the steps start a little before the places where the data put points.
import type { Column, DisjunctiveProgram, Row } from "../../dnf/program.js";
import {
  CONVERSION_ROUNDING,
  FINE_GRID,
  GRID_LEAD,
  LARGEST_WHOLE,
} from "../../numerics/search-tolerances.js";
import { extendDenominator } from "./whole-numbers.js";

/** The unit of a column that is represented by its own value. */
export const CONTINUOUS = 0;
/** A sum's rounding must stay well below a step. */
const MOST_STEPS = LARGEST_WHOLE / 64;
const LONGEST_LEAD = 0.382;

/** By column. An integer has the unit 1 and the origin 0. A unit may be negative. */
export interface Grids {
  readonly units: Float64Array;
  readonly origins: Float64Array;
  /** In steps: how far before the data's own places the steps start. */
  readonly leads: Float64Array;
}

export function isReal({ integer, lower, upper }: Column): boolean {
  return !integer && lower !== upper;
}

export function withoutGrids({ columns }: DisjunctiveProgram): Grids {
  const units = new Float64Array(columns.length);
  for (let j = 0; j < units.length; j++) units[j] = isReal(columns[j]) ? CONTINUOUS : 1;
  return { units, origins: new Float64Array(units.length), leads: new Float64Array(units.length) };
}

export function gridsOf(program: DisjunctiveProgram): Grids {
  const grids = withoutGrids(program);
  const groups = new Groups(program.columns);
  const chosen = program.disjunctions.flatMap(({ disjuncts }) => disjuncts.flat());
  for (const row of chosen) groups.link(row, true);
  for (const row of program.rows) groups.link(row, groups.hasInteger(row));
  groups.orient(program);
  if (groups.all.size === 0) return grids;
  for (const row of chosen) groups.addData(row);
  for (const row of program.rows) groups.addData(row);
  for (const { members, data } of groups.all.values()) {
    const ends = members.map((j) => groups.endsOf(j));
    const starts = ends.map(([start]) => start).filter(Number.isFinite);
    const origin = starts.reduce((least, start) => Math.min(least, start), starts[0] ?? 0);
    const scale = scaleFor([...data, ...starts.map((start) => start - origin)]);
    const largest = [...data, ...starts].reduce((most, each) => Math.max(most, Math.abs(each)), 0);
    const lead = Math.min(LONGEST_LEAD, GRID_LEAD + 4 * CONVERSION_ROUNDING * largest * scale);
    for (const j of members) {
      grids.leads[j] = lead;
      grids.units[j] = groups.ratios[j] * scale;
      grids.origins[j] = origin * scale - lead;
    }
  }
  return grids;
}

/** The coarsest grid on which the data lie, or else a decimal one that is as fine as doubles allow. */
function scaleFor(data: readonly number[]): number {
  const sizes = [...new Set(data.map(Math.abs))].filter((size) => size > 0);
  if (sizes.length === 0) return 1;
  const least = sizes.reduce((first, second) => Math.min(first, second));
  const largest = sizes.reduce((first, second) => Math.max(first, second));
  const scale = sizes.reduce((soFar, size) => extendDenominator(soFar, size / least), 1) / least;
  if (scale * largest <= MOST_STEPS) return Number(scale.toPrecision(15));
  const finest = Math.min(FINE_GRID / Math.min(1, largest), MOST_STEPS / largest);
  return 10 ** Math.floor(Math.log10(finest));
}

/** Real columns that rows of two reals join, with the ratios that make those rows differences. */
class Groups {
  /** By representative, after `orient`: the groups that some choice orders. */
  readonly all = new Map<number, { members: number[]; data: number[] }>();
  /** Each column's unit for each of its parent's; after `orient`, of its group's. */
  readonly ratios: Float64Array;
  private readonly parents: Int32Array;
  private readonly sizes: Int32Array;
  private readonly isOrdered: Uint8Array;

  constructor(private readonly columns: readonly Column[]) {
    this.parents = new Int32Array(columns.keys());
    this.ratios = new Float64Array(columns.length).fill(1);
    this.sizes = new Int32Array(columns.length).fill(1);
    this.isOrdered = new Uint8Array(columns.length);
  }

  hasInteger({ indices }: Row): boolean {
    return indices.some((j) => this.columns[j].integer);
  }

  /** A row that is no choice leaves two ordered groups apart, each on its own grid. */
  link(row: Row, isChoice: boolean): void {
    const reals = this.realsOf(row);
    if (reals?.length !== 2) return;
    const { indices, coefficients } = row;
    const { ratios, sizes, isOrdered } = this;
    if (sizes[this.find(indices[reals[0]])] < sizes[this.find(indices[reals[1]])]) reals.reverse();
    const [kept, moved] = reals.map((k) => this.find(indices[k]));
    if (kept !== moved && (isChoice || !(isOrdered[kept] && isOrdered[moved]))) {
      const [first, second] = reals.map((k) => coefficients[k] / ratios[indices[k]]);
      ratios[moved] = -second / first;
      this.parents[moved] = kept;
      sizes[kept] += sizes[moved];
      isOrdered[kept] |= isOrdered[moved];
    }
    if (isChoice) isOrdered[kept] = 1;
  }

  /**
   * A step says little of a column's upper end, so a group counts the way that its costs rise. With
   * none, it counts from where most of its columns are bounded.
   */
  orient({ objective }: DisjunctiveProgram): void {
    const { columns, ratios } = this;
    const votes = new Float64Array(columns.length);
    for (let j = 0; j < columns.length; j++) {
      const group = this.find(j);
      if (!this.isOrdered[group]) continue;
      if (!this.all.get(group)?.members.push(j)) this.all.set(group, { members: [j], data: [] });
      const isBoundedAbove = columns[j].lower === -Infinity && columns[j].upper < Infinity;
      votes[group] += Math.sign(ratios[j]) * (isBoundedAbove ? -1 : 1);
    }
    objective.indices.forEach((j, k) => {
      votes[this.find(j)] += 2 * columns.length * Math.sign(objective.coefficients[k] * ratios[j]);
    });
    for (const [group, { members }] of this.all) {
      if (votes[group] < 0) for (const j of members) ratios[j] = -ratios[j];
    }
  }

  /** The least and the greatest of a column, as its group counts. */
  endsOf(column: number): [number, number] {
    const { lower, upper } = this.columns[column];
    const ratio = this.ratios[column];
    return ratio > 0 ? [ratio * lower, ratio * upper] : [ratio * upper, ratio * lower];
  }

  /** The sides of a row that is a difference or a bound in its reals, and its integers' weights. */
  addData(row: Row): void {
    const reals = this.realsOf(row);
    const { indices, coefficients } = row;
    const data = reals?.length && this.all.get(this.parents[indices[reals[0]]])?.data;
    if (!reals || !data) return;
    const [unit, other = -unit] = reals.map((k) => coefficients[k] / this.ratios[indices[k]]);
    const isOneGroup = reals.every(
      (k) => this.parents[indices[k]] === this.parents[indices[reals[0]]],
    );
    if (!isOneGroup || Math.abs(unit + other) > CONVERSION_ROUNDING * Math.abs(unit)) return;
    let constant = 0;
    indices.forEach((j, k) => {
      const { lower, upper, integer } = this.columns[j];
      if (lower === upper) constant += coefficients[k] * lower;
      else if (integer) data.push(coefficients[k] / unit);
    });
    for (const side of [row.lower, row.upper]) {
      if (Number.isFinite(side)) data.push((side - constant) / unit);
    }
  }

  /** The places of a row's real columns, if there are at most two. */
  private realsOf({ indices }: Row): number[] | undefined {
    const reals: number[] = [];
    for (let k = 0; k < indices.length; k++) {
      if (isReal(this.columns[indices[k]]) && reals.push(k) > 2) return undefined;
    }
    return reals;
  }

  /** Makes the representative the column's parent. Joining by size keeps the recursion short. */
  private find(column: number): number {
    const { parents, ratios } = this;
    const parent = parents[column];
    if (parents[parent] === parent) return parent;
    parents[column] = this.find(parent);
    ratios[column] *= ratios[parent];
    return parents[column];
  }
}
