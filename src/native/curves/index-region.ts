// The subset of a continuum in which a node takes the active index to lie.
import { normCap } from "../../convex/cap.js";
import type { ConvexFunction } from "../../convex/function.js";
import { clamp, exactly, middle, splitBox, width, type Interval } from "../../convex/interval.js";
import type { Facet, Plane } from "../../convex/plane.js";
import { relaxIndexCell } from "../../convex/supremum/index-cell.js";
import { patchesOf, weigh, type Patch } from "../../convex/supremum/patch.js";
import { addMultiple, positionOfLargest, unitVector, type Vector } from "../../convex/vector.js";
import { cutNear, splitMerit } from "./cut-place.js";

/** A side of a region that is this small a share of its first length is not split. */
const LEAST_SHARE = 1e-13;
const NO_FACET: Facet = { caps: [], conditions: [] };

export interface IndexRegion {
  /** How many halvings it takes to halve its diameter. */
  readonly dimension: number;
  /** What follows for the z of the box whose active index is here. It is tightest at `anchor`. */
  relax(box: readonly Interval[], anchor: Vector): Facet;
  /** Parts that cover it, the one that suits z best first; none when it is too small. */
  split(z: Vector): IndexRegion[];
}

/** Undefined where splitting the index is no different from splitting the argument. */
export function wholeIndexSet(shape: ConvexFunction, size: number): IndexRegion | undefined {
  if (shape.kind === "norm") return new Sphere(size);
  const patches = shape.kind === "supremum" ? patchesOf(shape)?.flat() : undefined;
  return patches && regionOf(patches);
}

function regionOf(patches: readonly Patch[]): IndexRegion {
  return patches.length === 1 ? new PatchCell(patches[0], patches[0].box) : new Patches(patches);
}

function bestFirst<Item>(items: readonly Item[], merit: (item: Item) => number): Item[] {
  const merits = new Map(items.map((item) => [item, merit(item)]));
  return items.toSorted((first, second) => merits.get(second)! - merits.get(first)! || 0);
}

/** Several pieces, or several charts of one index set. */
class Patches implements IndexRegion {
  readonly dimension: number;

  constructor(private readonly patches: readonly Patch[]) {
    this.dimension = Math.max(...patches.map(({ axes }) => axes.length));
  }

  relax(): Facet {
    return NO_FACET;
  }

  split(z: Vector): IndexRegion[] {
    const cells = this.patches.map((patch) => new PatchCell(patch, patch.box));
    return bestFirst(cells, (cell) => cell.valueInMiddle(z));
  }
}

class PatchCell implements IndexRegion {
  readonly dimension: number;

  constructor(
    private readonly patch: Patch,
    private readonly cell: readonly Interval[],
  ) {
    this.dimension = patch.axes.length;
  }

  relax(box: readonly Interval[], anchor: Vector): Facet {
    return relaxIndexCell(this.patch, this.cell, box, anchor);
  }

  /** Halving the relatively longest side sends the diameter to zero. */
  split(z: Vector): IndexRegion[] {
    const { patch, cell } = this;
    const shares = patch.axes.map((axis) => width(cell[axis]) / width(patch.box[axis]));
    const longest = positionOfLargest(shares);
    if (!(shares[longest] > LEAST_SHARE)) return [];
    const axis = patch.axes[longest];
    const halves = splitBox(cell, axis, middle(cell[axis]));
    return bestFirst(
      halves.map((half) => new PatchCell(patch, half)),
      (half) => half.valueInMiddle(z),
    );
  }

  valueInMiddle(z: Vector): number {
    return weigh(this.patch.at(this.cell.map(middle), 0).value, [...z, 1]);
  }
}

/** The unit sphere of indices of a norm, seen from its centre as the surface of a cube. */
class Sphere implements IndexRegion {
  readonly dimension: number;

  constructor(size: number) {
    this.dimension = size - 1;
  }

  relax(): Facet {
    return NO_FACET;
  }

  split(z: Vector): IndexRegion[] {
    const faces = z.flatMap((_, lead) => [1, -1].map((sign) => ({ lead, sign })));
    const cube = z.map((): Interval => ({ lower: -1, upper: 1 }));
    return bestFirst(faces, ({ lead, sign }) => sign * z[lead]).map(
      ({ lead, sign }) => new Cone(lead, cube.with(lead, exactly(sign))),
    );
  }
}

/**
 * A box on a face of that cube. The active index of a norm is z / ‖z‖, so z lies in the cone over
 * the box: with w = |z_lead|, z / w is in the box. A cap over the box, times w, is a cap over the
 * cone, which needs no bound on z.
 */
class Cone implements IndexRegion {
  readonly dimension: number;

  constructor(
    private readonly lead: number,
    private readonly ratios: readonly Interval[],
  ) {
    this.dimension = ratios.length - 1;
  }

  relax(_: readonly Interval[], anchor: Vector): Facet {
    const { lead, ratios } = this;
    const w = unitVector(ratios.length, lead, ratios[lead].lower);
    const overCone = ({ slopes, offset }: Plane): Plane => {
      const sum = [...slopes];
      addMultiple(sum, w, offset);
      return { slopes: sum, offset: 0 };
    };
    const walls = ratios.flatMap(({ lower, upper }, k) => [
      { slopes: unitVector(ratios.length, k), offset: -lower },
      { slopes: unitVector(ratios.length, k, -1), offset: upper },
    ]);
    return {
      caps: [overCone(normCap(ratios, this.ratiosOf(anchor)))],
      conditions: [...walls.map(overCone), { slopes: w, offset: 0 }],
    };
  }

  split(z: Vector): IndexRegion[] {
    const { lead, ratios } = this;
    const at = this.ratiosOf(z);
    const axis = positionOfLargest(ratios.map((side, k) => splitMerit(side, at[k])));
    if (!(width(ratios[axis]) > LEAST_SHARE)) return [];
    const cut = cutNear(ratios[axis], at[axis]);
    const halves = splitBox(ratios, axis, cut).map((half) => new Cone(lead, half));
    return at[axis] > cut ? halves.reverse() : halves;
  }

  private ratiosOf(z: Vector): Vector {
    const w = Math.abs(z[this.lead]) || 1;
    return this.ratios.map((side, k) => clamp(z[k] / w, side));
  }
}
