import type { Interval } from "../../convex/interval.js";
import type { Facet, Plane } from "../../convex/plane.js";
import type { Column, Curve, Disjunction, DisjunctiveProgram, Row } from "../../dnf/program.js";
import type { LpRow } from "../../lp/simplex.js";
import { rowAbove, rowBelow, rowWhere } from "../../native/curves/rows.js";
import { fail } from "../../syntax/diagnostic.js";

/** The limit on the tangents and disjuncts that one approximation may add. */
export const MOST_PIECES = 200_000;

/** Polyhedral functions on both sides of f: the largest tangent below, and the facets above. */
export interface Sandwich {
  readonly tangents: readonly Plane[];
  readonly facets: readonly Facet[];
  /** The greatest distance between the two. */
  readonly deviation: number;
}

/** Collects the linear rows and the disjunctions that take the place of a program's curves. */
export class Replacement {
  private readonly columns: Column[];
  private readonly rows: Row[];
  private readonly disjunctions: Disjunction[];

  constructor(private readonly original: DisjunctiveProgram) {
    this.columns = [...original.columns];
    this.rows = [...original.rows];
    this.disjunctions = [...original.disjunctions];
  }

  get program(): DisjunctiveProgram {
    const { columns, rows, disjunctions } = this;
    return { ...this.original, columns, rows, disjunctions, curves: [] };
  }

  addColumn(column: Column): number {
    return this.columns.push(column) - 1;
  }

  rangeOf(column: number): Interval {
    return this.columns[column];
  }

  /** Rows of which one set holds. */
  addCases({ origin }: Curve, cases: readonly (readonly LpRow[])[]): void {
    const disjuncts = cases.map((rows) => rows.map((row) => ({ ...row, origin })));
    this.disjunctions.push({ disjuncts, origin });
  }

  add(curve: Curve, { tangents, facets }: Sandwich): void {
    const { origin } = curve;
    const placed = (row: LpRow): Row => ({ ...row, origin });
    if (curve.epigraph)
      for (const plane of tangents) this.rows.push(placed(rowAbove(curve, plane)));
    if (!curve.hypograph) return;
    const disjuncts = facets.map(({ caps, conditions }) => [
      ...caps.map((plane) => placed(rowBelow(curve, plane))),
      ...conditions.map((plane) => placed(rowWhere(curve, plane))),
    ]);
    this.disjunctions.push({ disjuncts, origin });
  }
}

export function refuseUnbounded({ origin }: Curve): never {
  fail(
    "approximation-needs-bound",
    "no polytope approximates this function, since its argument has no bound",
    origin.span,
    "give its variables bounds, as in `var x in [-10, 10]`, or solve with the default method",
  );
}
