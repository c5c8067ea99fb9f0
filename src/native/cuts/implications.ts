import { Box } from "../../dnf/box.js";
import { binaryRow } from "../../dnf/conjunction.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { Prober } from "../../dnf/propagation.js";

/** In terms read. */
const WORK_PER_PROBE = 1000;
const MOST_WORK = 300_000;

/** Bounds on a column that hold under a literal. */
export interface Implied {
  readonly column: number;
  readonly lower: number;
  readonly upper: number;
}

/** What follows from each value of a binary, found by propagation when it is first asked for. */
export class Implications {
  private readonly box: Box;
  private readonly prober: Prober;
  /** By twice the column, plus the value. */
  private readonly known = new Map<number, readonly Implied[] | undefined>();

  constructor(private readonly program: DisjunctiveProgram) {
    this.box = new Box(program.columns);
    // What a column stands for holds in some solution, but a cut has to keep them all.
    const rowsAlone = { ...program, curves: [], variableCount: program.columns.length };
    this.prober = new Prober(rowsAlone, this.box);
  }

  get work(): number {
    return this.box.work;
  }

  /** Undefined if the column cannot have this value. */
  of(column: number, value: 0 | 1): readonly Implied[] | undefined {
    const { box, known } = this;
    const key = 2 * column + value;
    if (known.has(key)) return known.get(key);
    if (box.work > MOST_WORK) return [];
    const row = binaryRow(column, value, this.program.columns[column].origin);
    const isPossible = this.prober.assume([row], WORK_PER_PROBE);
    const changed = new Set(box.trail);
    changed.delete(column);
    const implied = Array.from(changed, (j) => ({
      column: j,
      lower: box.lower[j],
      upper: box.upper[j],
    }));
    box.undo(0);
    known.set(key, isPossible ? implied : undefined);
    return known.get(key);
  }
}
