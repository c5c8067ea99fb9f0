// A model with curves has no polyhedra to list, but its solutions may be isolated points. Each one
// that the solver finds is cut out of its cell with a small box, and the cells that remain are
// solved in turn, until all are proven empty. A connected set through a point that is larger than
// the box must cross the box's outer half, so that shell is proven empty first.
import { UNWATCHED, type Control, type Outcome } from "../../dnf/outcome.js";
import { Pace } from "../../dnf/pace.js";
import { presolve } from "../../dnf/presolve.js";
import type { Column, DisjunctiveProgram } from "../../dnf/program.js";
import { valueAt } from "../../model/affine.js";
import { Completion } from "../../native/curves/completion.js";
import { fail, note, type Diagnostic } from "../../syntax/diagnostic.js";
import type { ProgramSolver } from "../answer.js";
import type { Piece } from "./catalogue.js";
import { withCeiling, type Listing } from "./listing.js";
import { Undecided } from "./polyhedron.js";

/** A tolerance blurs a point by up to its root, so the search has a finer one, if LPs allow it. */
const TOLERANCE_SHARE = 0.01;
const FINEST_TOLERANCE = 1e-8;
/** Objective values within this share of the gap are the same. */
const TIE_SHARE = 0.1;
/** The radii to try, in roots of the finer tolerance. The first is the default tolerance itself. */
const RADII = [0.01, 0.1, 1, 10];
/** A flat optimum is blurred further, but the objective still rises by this, relative to its size. */
const FLAT_RADII = [100, 1000];
const LEAST_RISE = 1e-11;

type Cell = readonly Column[];

export function finerControl(control: Control): Control {
  const { tolerance } = control;
  return {
    ...control,
    tolerance: Math.min(tolerance, Math.max(FINEST_TOLERANCE, TOLERANCE_SHARE * tolerance)),
  };
}

export class PointListing implements Listing {
  readonly pieces: Piece[] = [];
  nodes = 0;
  /** With the objective held to the optimum. */
  private readonly program: DisjunctiveProgram;
  private readonly visible: readonly number[];
  private readonly radii: readonly number[];
  private readonly flatRadii: readonly number[];
  private readonly pace: Pace;
  private readonly completion: Completion;
  /** Every solution in the cells that are done is this near to a listed one. */
  private blur = 0;

  /** `control` is the finer one, by which `first` was found. */
  constructor(
    program: DisjunctiveProgram,
    isHidden: readonly boolean[],
    private readonly first: ArrayLike<number>,
    private readonly solveProgram: ProgramSolver,
    private readonly control: Control,
  ) {
    const { objective, columns } = program;
    const optimum = valueAt(objective, first);
    const ceiling = optimum + TIE_SHARE * control.gap * Math.max(1, Math.abs(optimum));
    this.program = withCeiling(program, ceiling);
    this.visible = [...columns.keys()].filter((j) => !isHidden[j]);
    [this.radii, this.flatRadii] = [RADII, FLAT_RADII].map((multiples) =>
      multiples.map((multiple) => multiple * Math.sqrt(control.tolerance)),
    );
    this.pace = new Pace(control);
    this.completion = new Completion(this.program, control.tolerance);
  }

  get notes(): Diagnostic[] {
    if (this.blur <= this.radii[0]) return [];
    const message = `the tolerance blurs a point: it stands for all solutions within ${this.blur.toPrecision(1)} of it, relative above 1`;
    return [note("solution-blurred", message)];
  }

  async fill(most: number): Promise<void> {
    const cells = await this.cutOut(this.program.columns, this.first);
    while (cells.length > 0 && this.pieces.length <= most) {
      const cell = cells.pop()!;
      const point = decided(await this.solveIn(cell));
      if (point) cells.push(...(await this.cutOut(cell, point)));
    }
  }

  /** Lists the point, and returns the rest of the cell. */
  private async cutOut(cell: Cell, found: ArrayLike<number>): Promise<Cell[]> {
    const point = Float64Array.from(found);
    const radius = await this.isolatingRadius(point);
    const twin = this.pieces.find((piece) => this.areTwins(piece.point, point));
    if (!twin) this.pieces.push({ point });
    this.blur = Math.max(this.blur, radius + (twin ? this.distance(twin.point, point) : 0));
    return this.outside(cell, this.boxAround(point, 2 * radius));
  }

  /** No solution is between this distance from the point and twice that. */
  private async isolatingRadius(point: Float64Array): Promise<number> {
    for (const radius of this.radii.slice(0, -1)) {
      if (await this.isEmpty(this.shellOf(point, radius))) return radius;
    }
    for (const radius of [...this.radii.slice(-1), ...this.flatRadii]) {
      const rise = await this.leastRise(point, this.shellOf(point, radius));
      if (rise === Infinity) return radius;
      if (rise <= LEAST_RISE) break;
    }
    return fail(
      "all-needs-polyhedra",
      "with a curved function, --all lists only isolated points, and this model has a continuum of solutions as far as the tolerance can tell",
      this.program.curves[0].origin.span,
      "solve without --all for one solution",
    );
  }

  private shellOf(point: Float64Array, radius: number): Cell[] {
    return this.outside(this.boxAround(point, 2 * radius), this.boxAround(point, radius));
  }

  private async isEmpty(cells: readonly Cell[]): Promise<boolean> {
    for (const cell of cells) if ((await this.solveIn(cell)).status !== "infeasible") return false;
    return true;
  }

  /** Of the objective, from the point to the cells; Infinity if they are empty. It stops at a tie. */
  private async leastRise(from: Float64Array, cells: readonly Cell[]): Promise<number> {
    const { objective } = this.program;
    const start = valueAt(objective, from);
    let least = Infinity;
    for (const cell of cells) {
      const outcome = await this.solveIn(cell);
      // A cell that only touches the ceiling may stay unsettled, and its bound is enough.
      const point =
        outcome.status === "limit" && outcome.bound > start ? undefined : decided(outcome);
      const value = point ? valueAt(objective, point) : outcome.bound;
      if (outcome.status !== "infeasible")
        least = Math.min(least, (value - start) / Math.max(1, Math.abs(start)));
      if (least <= LEAST_RISE) break;
    }
    return least;
  }

  private async solveIn(columns: Cell): Promise<Outcome> {
    if (!(await this.pace.mayGoOn())) throw new Undecided("limit");
    const control = { ...this.control, ...UNWATCHED };
    const outcome = await this.solveProgram(presolve({ ...this.program, columns }), control);
    this.nodes += outcome.stats.nodes;
    return outcome;
  }

  /** Around a double root, points that are only solutions within the tolerance stand apart. */
  private areTwins(first: Float64Array, second: Float64Array): boolean {
    if (this.distance(first, second) > 2 * this.radii.at(-1)!) return false;
    const between = first.map((entry, j) => (entry + second[j]) / 2);
    return this.completion.isSolution(this.completion.complete(between));
  }

  private distance(from: Float64Array, to: Float64Array): number {
    return this.visible.reduce((most, j) => {
      const apart = Math.abs(to[j] - from[j]);
      if (this.program.columns[j].integer) return apart > 0.5 ? Infinity : most;
      return Math.max(most, apart / Math.max(1, Math.abs(from[j])));
    }, 0);
  }

  private boxAround(point: Float64Array, radius: number): Cell {
    const box = [...this.program.columns];
    for (const j of this.visible) {
      const centre = box[j].integer ? Math.round(point[j]) : point[j];
      const reach = box[j].integer ? 0 : radius * Math.max(1, Math.abs(centre));
      box[j] = narrowed(box[j], centre - reach, centre + reach);
    }
    return box;
  }

  /** Cells that cover the part of a cell that is not in a box: at most two for each column. */
  private outside(cell: Cell, box: Cell): Cell[] {
    const parts: Cell[] = [];
    const rest = [...cell];
    for (const j of this.visible) {
      const { lower, upper, integer } = box[j];
      const step = Number(integer);
      if (rest[j].lower < lower)
        parts.push(rest.with(j, narrowed(rest[j], -Infinity, lower - step)));
      if (rest[j].upper > upper)
        parts.push(rest.with(j, narrowed(rest[j], upper + step, Infinity)));
      rest[j] = narrowed(rest[j], lower, upper);
    }
    return parts;
  }
}

/** The best point of a cell, or undefined if it has none. */
function decided({ status, point }: Outcome): ArrayLike<number> | undefined {
  if (status === "optimal" || status === "infeasible") return point;
  throw new Undecided(status === "limit" ? status : "failed");
}

function narrowed(column: Column, lower: number, upper: number): Column {
  return { ...column, lower: Math.max(column.lower, lower), upper: Math.min(column.upper, upper) };
}
