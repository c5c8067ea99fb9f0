import type { Control } from "../../dnf/outcome.js";
import type { Column } from "../../dnf/program.js";
import { dot, scale, valueAt, type Affine, type Linear } from "../../model/affine.js";
import { largestCoefficient, polyhedronOf, project, type Description } from "./description.js";
import { isRounding, type Polyhedron } from "./polyhedron.js";

/** Points are filed in cells this many tolerances wide, so a match is in the same cell or the next. */
const CELL_WIDTH = 1000;

/** A convex piece of the solution set. */
export interface Piece {
  /** A solution in it, by column. */
  readonly point: Float64Array;
  /** Absent if the piece is that point alone. */
  readonly description?: Description;
}

/** The pieces in which the model's integers have the same values. */
interface Shelf {
  readonly pointsByCell: Map<number, Piece[]>;
  readonly sets: Piece[];
}

/**
 * Pieces, none inside another. They are compared in the visible columns alone. Each region given to
 * it must be a polyhedron that is not empty, in which every visible integer is fixed.
 */
export class Catalogue {
  readonly pieces = new Set<Piece>();
  private readonly shelves = new Map<string, Shelf>();
  private readonly integers: number[];
  /** Over the visible reals. No edge of a piece is level in it, short of a coincidence. */
  private readonly slant: Linear;

  constructor(
    columns: readonly Column[],
    private readonly isHidden: readonly boolean[],
    private readonly control: Pick<Control, "tolerance" | "deadline">,
  ) {
    const visible = columns.map((_, j) => j).filter((j) => !isHidden[j]);
    this.integers = visible.filter((j) => columns[j].integer);
    const indices = visible.filter((j) => !columns[j].integer);
    const coefficients = indices.map((j) => 1 / (2 + Math.sin((j + 1) ** 2)) / indices.length);
    this.slant = { indices, coefficients };
  }

  clear(): void {
    this.pieces.clear();
    this.shelves.clear();
  }

  /** Whether a region, which holds `point`, lies inside one of the pieces. */
  covers(region: Polyhedron, point: Float64Array): boolean {
    const shelf = this.shelves.get(this.keyOf(point));
    if (!shelf) return false;
    if (shelf.sets.some((set) => this.holds(set, point) && this.contains(set, region))) return true;
    const cell = this.cellOf(point);
    const isKnown = [cell - 1, cell, cell + 1].some((near) =>
      shelf.pointsByCell.get(near)?.some((known) => this.coincide(known.point, point)),
    );
    return isKnown && this.coincide(...this.endsOf(region));
  }

  /** Adds a region that is not covered, and drops the pieces inside it. */
  add(region: Polyhedron, describe: () => Description): void {
    const [first, last] = this.endsOf(region);
    const key = this.keyOf(first);
    const shelf: Shelf = this.shelves.get(key) ?? { pointsByCell: new Map(), sets: [] };
    this.shelves.set(key, shelf);
    const { deadline } = this.control;
    if (this.coincide(first, last)) {
      const piece = { point: first.slice(0, this.isHidden.length) };
      const cell = this.cellOf(first);
      shelf.pointsByCell.set(cell, [...(shelf.pointsByCell.get(cell) ?? []), piece]);
      this.pieces.add(piece);
      return;
    }
    const piece = {
      point: Float64Array.from(this.isHidden, (_, j) => (first[j] + last[j]) / 2),
      description: project(describe(), this.isHidden, deadline),
    };
    const isInside = ({ point, description }: Piece): boolean =>
      this.holds(piece, point) &&
      (!description || this.contains(piece, polyhedronOf(description, point.length, deadline)));
    for (const list of [shelf.sets, ...shelf.pointsByCell.values()]) {
      for (const inner of list.filter(isInside)) {
        list.splice(list.indexOf(inner), 1);
        this.pieces.delete(inner);
      }
    }
    shelf.sets.push(piece);
    this.pieces.add(piece);
  }

  private endsOf(region: Polyhedron): [Float64Array, Float64Array] {
    return [region.extreme(this.slant, -1).point, region.extreme(this.slant, 1).point];
  }

  private keyOf(point: Float64Array): string {
    return this.integers.map((j) => Math.round(point[j])).join();
  }

  private cellOf(point: Float64Array): number {
    return Math.round(dot(this.slant, point) / (CELL_WIDTH * this.control.tolerance));
  }

  private coincide(first: Float64Array, second: Float64Array): boolean {
    return this.slant.indices.every((j) => this.isSlight(Math.abs(first[j] - second[j]), first[j]));
  }

  private holds({ description = [] }: Piece, point: Float64Array): boolean {
    return description.every(({ form, isEquation }) => {
      const value = valueAt(form, point);
      return this.isWithin(form, isEquation ? Math.abs(value) : value);
    });
  }

  private contains({ description = [] }: Piece, region: Polyhedron): boolean {
    const holdsThroughout = (form: Affine): boolean =>
      this.isWithin(form, region.extreme(form, 1).value + form.constant);
    return description.every(
      ({ form, isEquation }) =>
        holdsThroughout(form) && (!isEquation || holdsThroughout(scale(form, -1))),
    );
  }

  private isWithin(form: Affine, excess: number): boolean {
    const size = largestCoefficient(form);
    return this.isSlight(excess / size, form.constant / size);
  }

  private isSlight(distance: number, size: number): boolean {
    return isRounding(distance - this.control.tolerance, size);
  }
}
