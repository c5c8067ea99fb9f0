import { chordOver } from "../../convex/cap.js";
import { keepDeadline } from "../../convex/deadline.js";
import { valueOf } from "../../convex/evaluate.js";
import type { ConvexFunction } from "../../convex/function.js";
import { middle, width, type Interval } from "../../convex/interval.js";
import { excessOver, type Facet, type Plane } from "../../convex/plane.js";
import { pivotOf, relaxIndexCell } from "../../convex/supremum/index-cell.js";
import type { Patch } from "../../convex/supremum/patch.js";
import { tangentAt } from "../../convex/tangent.js";
import type { Sandwich } from "./replacement.js";

/** One tangent with the facet above it. */
interface Piece extends Facet {
  readonly tangent: Plane;
  readonly deviation: number;
}

/** A logarithm has no chord to zero. This share of the range is left to the column's own bound. */
const NEAR_POLE = 1e-6;

function sandwichOf(pieces: readonly Piece[]): Sandwich {
  return {
    tangents: pieces.map(({ tangent }) => tangent),
    facets: pieces,
    deviation: pieces.reduce((worst, { deviation }) => Math.max(worst, deviation), 0),
  };
}

/** A regular polygon inside the unit disc of indices. Its deviation is relative to the norm. */
export function polygonSandwich(sides: number): Sandwich {
  const stretch = 1 / Math.cos(Math.PI / sides);
  const tidy = (value: number): number => (Math.abs(value) < 1e-15 ? 0 : value);
  const pieces = Array.from({ length: sides }, (_, k) => {
    const angle = (2 * Math.PI * k) / sides;
    const slopes = [Math.cos(angle), Math.sin(angle)].map(tidy);
    const cap = { slopes: slopes.map((slope) => slope * stretch), offset: 0 };
    return { tangent: { slopes, offset: 0 }, caps: [cap], conditions: [], deviation: stretch - 1 };
  });
  return sandwichOf(pieces);
}

/** Chords and tangents of a function of one number. The worst segment is halved each time. */
export function chordSandwich(shape: ConvexFunction, range: Interval, segments: number): Sandwich {
  const hasPole = valueOf(shape, [range.lower]) === Infinity;
  const start = hasPole ? range.lower + NEAR_POLE * width(range) : range.lower;
  const pieces = [chordPiece(shape, { lower: start, upper: range.upper })];
  while (pieces.length < segments) {
    keepDeadline();
    const worst = pieces.reduce((a, b) => (b.deviation > a.deviation ? b : a));
    if (!(worst.deviation > 0)) break;
    const [{ lower, upper }, at] = [worst.range, middle(worst.range)];
    const halves = [
      chordPiece(shape, { lower, upper: at }),
      chordPiece(shape, { lower: at, upper }),
    ];
    pieces.splice(pieces.indexOf(worst), 1, ...halves);
  }
  const sandwich = sandwichOf(pieces);
  if (!hasPole) return sandwich;
  const nearPole = { caps: [], conditions: [{ slopes: [-1], offset: start }] };
  return { ...sandwich, facets: [nearPole, ...sandwich.facets], deviation: Infinity };
}

function chordPiece(shape: ConvexFunction, range: Interval): Piece & { range: Interval } {
  const { lower, upper } = range;
  const chord = chordOver(shape, range);
  const tangent = tangentAt(shape, [middle(range)]);
  return {
    range,
    tangent,
    caps: [chord],
    conditions: [
      { slopes: [1], offset: -lower },
      { slopes: [-1], offset: upper },
    ],
    deviation: excessOver(chord, tangent, [range]),
  };
}

/** A grid on the index set: one index of each cell gives a tangent, and the cell gives caps. */
export function gridSandwich(
  patches: readonly Patch[],
  box: readonly Interval[],
  segments: number,
): Sandwich {
  const anchor = box.map(middle);
  const pieceOf = (patch: Patch, cell: readonly Interval[]): Piece => {
    keepDeadline();
    const coefficients = patch.at(pivotOf(patch, cell), 0).value;
    const tangent = { slopes: coefficients.slice(0, -1), offset: coefficients[box.length] };
    const { caps, conditions } = relaxIndexCell(patch, cell, box, anchor);
    const excesses = caps.map((cap) => excessOver(cap, tangent, box));
    return { tangent, caps, conditions, deviation: Math.min(...excesses) };
  };
  return sandwichOf(
    patches.flatMap((patch) => gridOf(patch, segments).map((cell) => pieceOf(patch, cell))),
  );
}

function gridOf(patch: Patch, segments: number): Interval[][] {
  let cells: Interval[][] = [[]];
  patch.box.forEach((side, axis) => {
    const count = patch.axes.includes(axis) ? segments : 1;
    const at = (k: number): number =>
      k === count ? side.upper : side.lower + (width(side) * k) / count;
    const parts = Array.from({ length: count }, (_, k) => ({ lower: at(k), upper: at(k + 1) }));
    cells = cells.flatMap((cell) => parts.map((part) => [...cell, part]));
  });
  return cells;
}
