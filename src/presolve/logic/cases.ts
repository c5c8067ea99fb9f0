import type { Interval } from "../../convex/interval.js";
import { Box } from "../../dnf/box.js";
import type { Disjunct, DisjunctiveProgram } from "../../dnf/program.js";
import { Prober } from "../../dnf/propagation.js";
import type { Linear } from "../../model/affine.js";
import { BOUND_ROUNDING, LEAST_BOUND_STEP } from "../../numerics/reductions.js";
import { rowOfLiteral, type Literal } from "./literals.js";

/** In terms read: how far one case is followed, while the work for all of them lasts. */
const WORK_PER_CASE = 200;
const MOST_WORK = 300_000;

/** The bounds that hold in one case. */
export class CaseBounds {
  constructor(
    private readonly box: Box,
    private readonly tightened: ReadonlyMap<number, Interval>,
  ) {}

  /** Up to the widening of derived bounds. */
  fixes(column: number): boolean {
    const bounds = this.tightened.get(column);
    if (!bounds) return this.box.lower[column] === this.box.upper[column];
    return bounds.upper - bounds.lower <= LEAST_BOUND_STEP;
  }

  /** No value of sign · form is greater. */
  most({ indices, coefficients }: Linear, sign: number): number {
    let sum = 0;
    let size = 0;
    let isWhole = true;
    for (let k = 0; k < indices.length; k++) {
      const coefficient = sign * coefficients[k];
      const bounds = this.tightened.get(indices[k]);
      const end =
        coefficient > 0
          ? (bounds?.upper ?? this.box.upper[indices[k]])
          : (bounds?.lower ?? this.box.lower[indices[k]]);
      const term = coefficient * end;
      sum += term;
      size += Math.abs(term);
      isWhole &&= Number.isSafeInteger(term);
    }
    return isWhole || indices.length === 1 ? sum : sum + BOUND_ROUNDING * size;
  }
}

/** Derives the bounds inside a disjunct, or under a literal, from the whole program. */
export class Cases {
  readonly everywhere: CaseBounds;
  private readonly box: Box;
  private prober?: Prober;
  private readonly byLiteral = new Map<number, CaseBounds | undefined>();

  constructor(private readonly program: DisjunctiveProgram) {
    this.box = new Box(program.columns);
    this.everywhere = new CaseBounds(this.box, new Map());
  }

  /** Undefined if the rows cannot hold. */
  under(rows: Disjunct): CaseBounds | undefined {
    const { box } = this;
    this.prober ??= new Prober(this.program, box);
    const isPossible = this.prober.assume(rows, box.work < MOST_WORK ? WORK_PER_CASE : 0);
    const tightened = new Map<number, Interval>();
    for (const j of box.trail) tightened.set(j, { lower: box.lower[j], upper: box.upper[j] });
    box.undo(0);
    return isPossible ? new CaseBounds(box, tightened) : undefined;
  }

  /** The first call for a literal may name rows that it implies, which saves finding them. */
  underLiteral(literal: Literal, implied: Disjunct = []): CaseBounds | undefined {
    const key = 2 * literal.column + literal.value;
    if (!this.byLiteral.has(key)) {
      this.byLiteral.set(
        key,
        this.under([rowOfLiteral(literal, this.program.columns), ...implied]),
      );
    }
    return this.byLiteral.get(key);
  }
}
