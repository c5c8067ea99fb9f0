// Finds identical units: bins, machines, colours. Two columns are marked in one order and in the
// other, and the colours refined. What then differs between the two is what a swap of them moves.
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { groupBy } from "../groups.js";
import { coloursOfColumns, ProgramGraph } from "./graph.js";
import { SwapCheck, type Swap } from "./swaps.js";

/** By unit: its columns, in the same order for all. Any permutation of the units is a symmetry. */
export type Units = readonly (readonly number[])[];

/** In edges read: at first, and more for each unit that is found. */
const FIRST_WORK = 100_000;
const FIRST_ROUNDS = 12;
const ROUNDS_PER_UNIT = 12;
const MOST_WORK = 50_000_000;
const MOST_FAILURES = 2;

/** Groups that move one of the `wanted` columns. They may overlap. */
export function findIdenticalUnits(
  program: DisjunctiveProgram,
  wanted: readonly number[],
): Units[] {
  const colours = coloursOfColumns(program);
  if (countColours(colours, wanted) === wanted.length) return [];
  return new UnitSearch(program, new ProgramGraph(program, colours)).run(wanted);
}

function countColours(colours: Int32Array, columns: readonly number[]): number {
  return new Set(columns.map((j) => colours[j])).size;
}

class UnitSearch {
  private readonly colours: Int32Array;
  private check: SwapCheck | undefined;
  private work = 0;
  private allowed: number;

  constructor(
    private readonly program: DisjunctiveProgram,
    private readonly graph: ProgramGraph,
  ) {
    this.colours = new Int32Array(graph.colours);
    this.allowed = FIRST_WORK + FIRST_ROUNDS * graph.edgeCount;
  }

  private get isSpent(): boolean {
    return this.work > Math.min(this.allowed, MOST_WORK);
  }

  run(wanted: readonly number[]): Units[] {
    const { colours } = this;
    for (let before = 0, count = 1; count > before && !this.isSpent;) {
      this.refine(colours);
      [before, count] = [count, countColours(colours, wanted)];
      if (count === wanted.length) return [];
    }
    const found: Units[] = [];
    const moved = new Set<number>();
    // In a short list, the columns are likely to differ by one index alone.
    const cells = [...groupBy(wanted, (j) => colours[j]).values()];
    for (const cell of cells.sort((first, second) => first.length - second.length)) {
      const units = cell.length > 1 && !moved.has(cell[0]) && this.unitsAt(cell);
      if (!units) continue;
      found.push(units);
      for (const j of units.flat()) moved.add(j);
    }
    return found;
  }

  /** Swaps of the first unit with each other one generate every permutation of them. */
  private unitsAt([leader, ...others]: readonly number[]): Units | undefined {
    let first: Swap | undefined;
    let units: number[][] = [];
    let failures = 0;
    for (const other of others) {
      if (this.isSpent || failures >= MOST_FAILURES) break;
      if (units.some((unit) => unit.includes(other))) continue;
      const swap = this.swapOf(leader, other);
      const grown = swap && (first ? withThirdUnit(units, first, swap) : pairOf(swap));
      if (grown) {
        first ??= swap;
        units = grown;
        this.allowed += ROUNDS_PER_UNIT * this.graph.edgeCount;
      } else failures++;
    }
    return first && units;
  }

  private swapOf(one: number, other: number): Swap | undefined {
    const [left, right] = [this.colours.slice(), this.colours.slice()];
    [left[one], left[other], right[one], right[other]] = [1, 2, 2, 1];
    const columns = [...this.program.columns.keys()];
    let moved = [one, other];
    for (let before = 0; moved.length > before && !this.isSpent;) {
      before = moved.length;
      this.refine(left);
      this.refine(right);
      moved = columns.filter((j) => left[j] !== right[j]);
    }
    // Columns that are still alike are matched in their order, which models keep from unit to unit.
    const images = groupBy(moved.toReversed(), (j) => right[j]);
    const swap = new Map(moved.map((j) => [j, images.get(left[j])?.pop() ?? -1]));
    if ([...swap.values()].includes(-1)) return undefined;
    return (this.check ??= new SwapCheck(this.program)).isSymmetry(swap) ? swap : undefined;
  }

  private refine(colours: Int32Array): void {
    this.graph.refine(colours);
    this.work += this.graph.edgeCount;
  }
}

/** With two units, either column of a pair may stand in the first. */
function pairOf(swap: Swap): number[][] {
  const pairs = [...swap].filter(([j, k]) => j < k);
  return [pairs.map(([j]) => j), pairs.map(([, k]) => k)];
}

/** Undefined unless the swap takes the unit that it shares with the `first` to columns of its own. */
function withThirdUnit(units: number[][], first: Swap, swap: Swap): number[][] | undefined {
  const shared = units.length > 2 ? units[0] : [...first.keys()].filter((j) => swap.has(j));
  const known = units.length > 2 ? units : [shared, shared.map((j) => first.get(j)!)];
  const grown = [...known, shared.map((j) => swap.get(j) ?? j)];
  const isWhole = swap.size === 2 * shared.length && first.size === swap.size;
  return isWhole && new Set(grown.flat()).size === grown.length * shared.length ? grown : undefined;
}
