import { isConvex } from "../../convex/function.js";
import { euclideanNorm, isBounded, type Interval } from "../../convex/interval.js";
import { isFinitePlane } from "../../convex/plane.js";
import { patchesOf, type Patch } from "../../convex/supremum/patch.js";
import { total } from "../../convex/vector.js";
import { Box } from "../../dnf/box.js";
import { presolve } from "../../dnf/presolve.js";
import type { Curve, DisjunctiveProgram } from "../../dnf/program.js";
import { constantForm, unitForm, type Affine } from "../../model/affine.js";
import { fail, note, type Diagnostic } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import { replacePiecewise } from "./piecewise.js";
import { MOST_PIECES, refuseUnbounded, Replacement } from "./replacement.js";
import { chordSandwich, gridSandwich, polygonSandwich } from "./sandwich.js";

/** Fewer make no polygon, and leave a cell of indices that touches both ends of an interval. */
const FEWEST_SIDES = 4;
const FEWEST_CELLS = 2;
/** Chords are placed in a time that grows with the square of their number. */
const MOST_SEGMENTS = 8192;

interface Approximated {
  /** A relaxation: it keeps every solution, so its optimum is a bound on the true one. */
  readonly program: DisjunctiveProgram;
  /** How far a replaced function can be from the true one. */
  readonly deviation: number;
  /** States that for each function in the source. */
  readonly diagnostics: readonly Diagnostic[];
}

export function fitsLimits({ curves, columns }: DisjunctiveProgram, segments: number): boolean {
  const box = new Box(columns);
  const counts = curves.map((curve) => {
    const patches = gridPatches(curve, rangesOf(curve, box));
    if (patches) return total(patches.map(({ axes }) => segments ** axes.length));
    return segments * Math.max(1, curve.arguments.length - 1);
  });
  return segments <= MOST_SEGMENTS && total(counts) <= MOST_PIECES;
}

/** Replaces each curve of a presolved program by polyhedral functions on both sides of it. */
export function approximate(program: DisjunctiveProgram, segments: number): Approximated {
  if (program.curves.length === 0) return { program, deviation: 0, diagnostics: [] };
  if (!fitsLimits(program, segments)) {
    const limits = `the limit of ${MOST_SEGMENTS} segments or of ${MOST_PIECES} pieces in all`;
    const message = `an approximation with ${segments} segments is past ${limits}`;
    fail("approximation-too-large", message, undefined, "give a smaller --segments");
  }
  const replacement = new Replacement(program);
  const box = new Box(program.columns);
  const deviations = new Map<Span, number>();
  for (const curve of program.curves) {
    const deviation = replace(curve, rangesOf(curve, box), segments, replacement);
    const { span } = curve.origin;
    deviations.set(span, Math.max(deviation, deviations.get(span) ?? 0));
  }
  return {
    program: presolve(replacement.program),
    deviation: Math.max(...deviations.values()),
    diagnostics: [...deviations].map(([span, deviation]) => noteOn(span, deviation, segments)),
  };
}

function rangesOf(curve: Curve, box: Box): Interval[] {
  return curve.arguments.map((argument) => box.rangeOf(argument));
}

/** Chords serve a function of one bounded number better than a grid on its indices. */
function gridPatches({ shape }: Curve, ranges: readonly Interval[]): Patch[] | undefined {
  const hasChords = ranges.length === 1 && isBounded(ranges[0]);
  return shape.kind === "supremum" && !hasChords ? patchesOf(shape)?.flat() : undefined;
}

/** Returns the deviation. */
function replace(curve: Curve, ranges: Interval[], segments: number, into: Replacement): number {
  if (!isConvex(curve.shape)) return replacePiecewise(curve, curve.shape, ranges, segments, into);
  if (curve.shape.kind === "norm") {
    return replaceNorm(curve, ranges, Math.max(segments, FEWEST_SIDES), into);
  }
  const patches = gridPatches(curve, ranges);
  if (!patches && ranges.length > 1) {
    const message = "this index set has too many vertices to be approximated";
    fail("approximation-too-large", message, curve.origin.span, "solve with the default method");
  }
  if (!patches && !isBounded(ranges[0])) refuseUnbounded(curve);
  const sandwich = patches
    ? gridSandwich(patches, ranges, Math.max(segments, FEWEST_CELLS))
    : chordSandwich(curve.shape, ranges[0], segments);
  const { tangents, facets } = sandwich;
  const isOpen = curve.hypograph && patches && facets.some(({ caps }) => caps.length === 0);
  const planes = [...tangents, ...facets.flatMap(({ caps }) => caps)];
  if (isOpen || !planes.every(isFinitePlane)) refuseUnbounded(curve);
  into.add(curve, sandwich);
  return sandwich.deviation;
}

/** A grid on a sphere grows exponentially, so a norm becomes a tree of norms of two entries. */
function replaceNorm(curve: Curve, ranges: Interval[], sides: number, into: Replacement): number {
  const polygon = polygonSandwich(sides);
  const depth = Math.ceil(Math.log2(Math.max(2, ranges.length)));
  const tie = (column: number, from: number, to: number): void => {
    const half = Math.ceil((from + to) / 2);
    into.add({ ...curve, column, arguments: [part(from, half), part(half, to)] }, polygon);
  };
  const part = (from: number, to: number): Affine => {
    if (to - from <= 1) return to > from ? curve.arguments[from] : constantForm(0);
    const name = `$norm${curve.column}_${from + 1}_${to}`;
    const range = euclideanNorm(ranges.slice(from, to));
    const column = into.addColumn({ name, ...range, integer: false, origin: curve.origin });
    tie(column, from, to);
    return unitForm(column);
  };
  tie(curve.column, 0, ranges.length);
  return euclideanNorm(ranges).upper * ((1 + polygon.deviation) ** depth - 1);
}

function noteOn(span: Span, deviation: number, segments: number): Diagnostic {
  const size = Number.isFinite(deviation)
    ? `an error of at most ${roundedUp(deviation)}`
    : "an error that has no bound, since its range has none";
  const message = `${segments} segments approximate this function with ${size}`;
  const hint = "the approximation keeps every solution, so its optimum is a bound on the true one";
  return note("approximation-error", message, span, hint);
}

function roundedUp(value: number): number {
  if (value === 0) return 0;
  const unit = 10 ** (Math.floor(Math.log10(value)) - 2);
  return Number((Math.ceil(value / unit) * unit).toPrecision(3));
}
