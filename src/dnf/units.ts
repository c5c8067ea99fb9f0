// Solvers work best on numbers near 1. So a column that lives far from zero, such as a Unix time,
// is measured from its bound, and one that is tiny is magnified: column = origin + unit · new column.
// Neither loosens the test of a row, so what a solver accepts in the new units holds in the old.
import { absolute } from "../convex/interval.js";
import { shift, type Affine, type Linear } from "../model/affine.js";
import { rationalOf, sumOfProducts, toDouble, isShortDecimal } from "../numerics/rational.js";
import { UNNOTICED_SHIFT } from "../numerics/reductions.js";
import { weightOf } from "../numerics/row-test.js";
import { largestTerm } from "../numerics/sum.js";
import {
  EPSILON,
  FAR_ORIGIN,
  LEAST_RELATIVE_EXTENT,
  SMALL_EXTENT,
} from "../numerics/tolerances.js";
import { Box } from "./box.js";
import { snapToColumns } from "./feasibility.js";
import { largeUnits } from "./large-values.js";
import { exponentsOf } from "./monomials.js";
import type { ProgramSolver } from "./outcome.js";
import type { Column, Curve, DisjunctiveProgram, Row } from "./program.js";

/** A computed number is seldom as short as this. A Unix time in milliseconds has one digit more. */
const WRITTEN_DIGITS = 12;
/** Chance puts a side beside a round number once in so many times. */
const RARELY = 1000;
const FLAT_SLOPE = 0.1;
/** A coefficient up to this does not magnify an LP's tolerance past that of an answer. */
const PLAIN_WEIGHT = 100;
/** In its new unit, an exponential stays below this. */
const MOST_MAGNIFIED = 1e6;
/** A higher power of a unit could underflow. */
const HIGHEST_POWER = 8;
/** A smaller range of a function may be what presolve left of a zero. */
const LEAST_MAGNIFIED = 1e-11;

function powerOfTwoBelow(size: number): number {
  return 2 ** Math.floor(Math.log2(size));
}

function productOfPowers(bases: readonly number[], exponents: readonly number[]): number {
  return bases.reduce((product, base, k) => product * base ** exponents[k], 1);
}

/** For a value of at most this size. */
function unitFor(size: number): number {
  return size < SMALL_EXTENT && size > LEAST_MAGNIFIED ? powerOfTwoBelow(size) : 1;
}

/** A whole number of units, so that a small unit is not spent on the origin's last digits. */
function originOf({ lower, upper }: Column, unit: number): number {
  const steps = Math.trunc(Math.min(Math.max(0, lower), upper) / unit);
  const isFar = Math.abs(steps) >= (unit < 1 ? 1 : FAR_ORIGIN) && Number.isSafeInteger(steps);
  return isFar ? steps * unit : 0;
}

function rowsOf({ rows, disjunctions }: DisjunctiveProgram): Row[] {
  return [...rows, ...disjunctions.flatMap(({ disjuncts }) => disjuncts.flat())];
}

function largestCoefficients(program: DisjunctiveProgram, more: readonly Linear[] = []): number[] {
  const largest = program.columns.map(() => 0);
  for (const { indices, coefficients } of [program.objective, ...rowsOf(program), ...more]) {
    indices.forEach((j, k) => (largest[j] = Math.max(largest[j], Math.abs(coefficients[k]))));
  }
  return largest;
}

/** A tiny range that presolve derived may be only its margin, unless some row can tell its ends apart. */
function unitsOf(program: DisjunctiveProgram): number[] {
  const extents = program.columns.map(({ integer, lower, upper }) => {
    const extent = upper - lower;
    const isRounding = extent <= LEAST_RELATIVE_EXTENT * Math.abs(upper);
    return !integer && !isRounding && extent < SMALL_EXTENT ? extent : 1;
  });
  if (extents.every((extent) => extent === 1)) return extents;
  const matters = extents.map(() => false);
  const note = ({ indices, coefficients }: Linear, size: number): void =>
    indices.forEach((j, k) => {
      matters[j] ||= Math.abs(coefficients[k]) * extents[j] >= SMALL_EXTENT * size;
    });
  note(program.objective, 1);
  for (const row of rowsOf(program)) {
    note(row, Math.min(1, Math.abs(row.lower) || 1, Math.abs(row.upper) || 1));
  }
  const units: number[] = [];
  program.columns.forEach(({ lowerFrom, upperFrom, maximumOf }, j) => {
    const isMeant = maximumOf
      ? maximumOf.some(({ indices }) => indices.some((column) => units[column] < 1))
      : !lowerFrom && !upperFrom;
    units.push(isMeant || matters[j] ? powerOfTwoBelow(extents[j]) : 1);
  });
  return units;
}

class Units {
  private readonly origins: number[];
  private readonly units: number[];
  private box: Box | undefined;
  private weights: number[] | undefined;

  constructor(private readonly program: DisjunctiveProgram) {
    this.units = unitsOf(program);
    this.origins = program.columns.map((column, j) => originOf(column, this.units[j]));
    const { curves, objective } = program;
    const large =
      curves.length > 0 ? largeUnits(program, [objective, ...rowsOf(program)]) : undefined;
    for (const curve of curves) {
      this.units[curve.column] = large?.get(curve.column) ?? this.unitOfCurve(curve);
      this.origins[curve.column] = 0;
    }
  }

  get changeNothing(): boolean {
    return this.origins.every((origin, j) => origin === 0 && this.units[j] === 1);
  }

  restated(): DisjunctiveProgram {
    const { program } = this;
    const columns = program.columns.map((column, j) => this.column(column, j));
    const row = (each: Row): Row => this.row(each);
    return {
      ...program,
      columns,
      rows: program.rows.map(row),
      disjunctions: program.disjunctions.map((disjunction) => ({
        ...disjunction,
        disjuncts: disjunction.disjuncts.map((rows) => rows.map(row)),
      })),
      curves: program.curves.map((curve) => ({ ...curve, arguments: this.argumentsOf(curve) })),
      objective: this.affine(program.objective),
    };
  }

  forward(point: ArrayLike<number>): Float64Array {
    return Float64Array.from(this.origins, (origin, j) => (point[j] - origin) / this.units[j]);
  }

  back(point: ArrayLike<number>): Float64Array {
    const values = this.origins.map((origin, j) => origin + this.units[j] * point[j]);
    return snapToColumns(this.program, values);
  }

  /** Such that the curve keeps its shape in the new units. */
  private argumentsOf(curve: Curve): Affine[] {
    const { shape, column, arguments: forms } = curve;
    const unit = this.units[column];
    if (shape.kind === "exp") return [shift(this.affine(forms[0]), -Math.log(unit))];
    const factors = this.unitsOfFactors(curve);
    if (!factors) return forms.map((form) => this.affine(form, 1 / unit));
    // The first argument makes up for what the value is magnified beyond its factors.
    const exponents = exponentsOf(shape)!;
    factors[0] *= (unit / productOfPowers(factors, exponents)) ** (1 / exponents[0]);
    return forms.map((form, k) => this.affine(form, 1 / factors[k]));
  }

  /** Each argument of a product or a power has a unit of its own: a large divisor is made small. */
  private unitsOfFactors({ column, shape, arguments: forms }: Curve): number[] | undefined {
    const exponents = exponentsOf(shape);
    const box = exponents && (this.box ??= new Box(this.program.columns));
    return exponents?.map((exponent, k) => {
      const { lower, upper } = absolute(box!.rangeOf(forms[k]));
      if (Math.abs(exponent) > HIGHEST_POWER || shape.kind === "square") return 1;
      if (exponent > 0) return unitFor(upper);
      const size = Math.max(lower, Math.min(upper, this.likelySize(column) ** (1 / exponent)));
      return size ** exponent < FLAT_SLOPE ? powerOfTwoBelow(size) : 1;
    });
  }

  /** A function's value may be far below its largest, and then a large coefficient tells its size. */
  private likelySize(column: number): number {
    const { program } = this;
    this.weights ??= largestCoefficients(
      program,
      program.curves.flatMap((curve) => curve.arguments),
    );
    return PLAIN_WEIGHT / this.weights[column];
  }

  /**
   * A flat curve is magnified until its slope is near 1. That is done through its arguments, so
   * only exp and the homogeneous ones keep their shape.
   */
  private unitOfCurve(curve: Curve): number {
    const { column, shape, arguments: forms } = curve;
    const { columns } = this.program;
    if (shape.kind === "exp") {
      const { lower, upper } = columns[column];
      const least = Math.max(lower, upper / MOST_MAGNIFIED);
      return unitFor(Math.min(upper, Math.max(least, this.likelySize(column))));
    }
    const factors = this.unitsOfFactors(curve);
    const isFree = factors && Math.abs(exponentsOf(shape)![0]) >= 1 / HIGHEST_POWER;
    const least = isFree ? this.unitOfLeastValue(column) : 1;
    if (factors && shape.kind !== "square")
      return Math.min(productOfPowers(factors, exponentsOf(shape)!), least < 1 ? least : Infinity);
    const weight = forms.reduce((most, { indices, coefficients }) => {
      const ofColumn = (j: number, k: number): number =>
        columns[j].integer ? 0 : Math.abs(coefficients[k]) * this.units[j];
      return indices.reduce((largest, j, k) => Math.max(largest, ofColumn(j, k)), most);
    }, 0);
    const reach = Math.sqrt(columns[column].upper);
    const isSquare = shape.kind === "square" && reach > LEAST_RELATIVE_EXTENT * weight;
    const slope = isSquare ? reach * weight : shape.kind === "norm" ? weight : 0;
    return slope > 0 && slope < FLAT_SLOPE
      ? Math.min(least, powerOfTwoBelow(Math.sqrt(slope)) ** 2)
      : least;
  }

  /** A value that may be small, for all its range or its coefficients tell, must still be resolved. */
  private unitOfLeastValue(column: number): number {
    const { lower, upper } = absolute(this.program.columns[column]);
    const size = lower > 0 ? Math.max(lower, 2 * LEAST_MAGNIFIED) : this.likelySize(column);
    return powerOfTwoBelow(Math.sqrt(unitFor(Math.max(size, upper / MOST_MAGNIFIED)))) ** 2;
  }

  private column(column: Column, j: number): Column {
    const [origin, unit] = [this.origins[j], this.units[j]];
    const form = { indices: [j], coefficients: [1] };
    return {
      ...column,
      lower: this.side(form, column.lower, -1) / unit,
      upper: this.side(form, column.upper, 1) / unit,
      maximumOf: column.maximumOf?.map((piece) =>
        this.affine({ ...piece, constant: piece.constant - origin }, 1 / unit),
      ),
    };
  }

  /** A row of magnified columns is magnified with them. */
  private row(row: Row): Row {
    const { indices, origin } = row;
    if (indices.every((j) => this.origins[j] === 0 && this.units[j] === 1)) return row;
    const coefficients = this.coefficients(row, 1);
    const weight = weightOf({ indices, coefficients }, this.program.columns);
    const isShrunk = weight < SMALL_EXTENT && indices.some((j) => this.units[j] < 1);
    const factor = isShrunk ? 1 / powerOfTwoBelow(weight) : 1;
    return {
      indices,
      coefficients: isShrunk ? this.coefficients(row, factor) : coefficients,
      lower: factor * this.side(row, row.lower, -1),
      upper: factor * this.side(row, row.upper, 1),
      origin,
    };
  }

  private affine(form: Affine, factor = 1): Affine {
    const coefficients = this.coefficients(form, factor);
    return {
      indices: form.indices,
      coefficients,
      constant: factor * this.atOrigin(form, form.constant),
    };
  }

  private coefficients({ indices, coefficients }: Linear, factor: number): number[] {
    return coefficients.map((coefficient, k) => coefficient * this.units[indices[k]] * factor);
  }

  /** In decimals, so that 1700000000.1 from 1700000000 is 0.1 and not 0.0999999046. */
  private atOrigin({ indices, coefficients }: Linear, constant: number): number {
    const origins = indices.map((j) => this.origins[j]);
    if (origins.every((origin) => origin === 0)) return constant;
    const terms = coefficients.map((coefficient, k) => coefficient * origins[k]);
    const size = terms.reduce((sum, term) => sum + Math.abs(term), 0);
    if (
      size <= Number.MAX_SAFE_INTEGER &&
      coefficients.every(Number.isInteger) &&
      origins.every(Number.isInteger)
    ) {
      const sum = terms.reduce((total, term) => total + term, 0);
      if (sum === 0 || Number.isInteger(constant)) return sum + constant;
    }
    return toDouble(sumOfProducts(coefficients, origins, rationalOf(constant)));
  }

  /**
   * Unless its numbers look as they were written, a side carries the rounding of the large terms,
   * which is much in the new units. It gives way by that, or a solution that just fits would be lost.
   */
  private side(form: Linear, side: number, outwards: number): number {
    const { indices, coefficients } = form;
    if (!Number.isFinite(side) || indices.every((j) => this.origins[j] === 0)) return side;
    const moved = 0 - this.atOrigin(form, -side);
    const size = largestTerm(form, this.origins);
    if (coefficients.every((entry) => isShortDecimal(entry, WRITTEN_DIGITS))) {
      const isLarge = Math.abs(side) > size / 2;
      if (isShortDecimal(side, WRITTEN_DIGITS + (isLarge ? 1 : 0))) return moved;
    }
    const rounding = (EPSILON / 2) * (Math.min(1 + indices.length, 5) * size + 3 * Math.abs(side));
    // No solver notices so little, and a face is known by a side that equals its shared row's.
    const weight = weightOf(
      { indices, coefficients: this.coefficients(form, 1) },
      this.program.columns,
    );
    if (rounding < UNNOTICED_SHIFT * weight) return moved;
    // A round number so near is what was meant, and solvers can make use of it.
    const places = Math.min(Math.max(0, -Math.ceil(Math.log10(RARELY * rounding))), 100);
    const round = Number(moved.toFixed(places));
    const inwards = outwards * (moved - round);
    if (Math.abs(inwards) > rounding) return moved + outwards * rounding;
    return inwards > rounding / RARELY ? moved : round;
  }
}

/** The same solver, given each program in units that suit it. */
export function inEvenUnits(solve: ProgramSolver): ProgramSolver {
  return async (program, control) => {
    const units = new Units(program);
    if (units.changeNothing) return solve(program, control);
    const { start, onPoint } = control;
    const restated = units.restated();
    const outcome = await solve(restated, {
      ...control,
      start: start && snapToColumns(restated, units.forward(start)),
      onPoint: onPoint && ((point) => onPoint(units.back(point))),
    });
    return { ...outcome, point: outcome.point && units.back(outcome.point) };
  };
}
