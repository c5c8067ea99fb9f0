import {
  floor,
  fraction,
  fractionText,
  gcd,
  lcm,
  negated,
  plus,
  times,
  ZERO,
  type Fraction,
} from "../model/fraction.js";

/** constant + Σ coefficient · column, by column. */
export interface Form {
  readonly terms: ReadonlyMap<number, Fraction>;
  readonly constant: Fraction;
}

/** constant + Σ coefficients[k] · x[columns[k]] is at least 0; or above 0, if it is strict. */
export interface Row {
  readonly kind: "row";
  /** Ascending. */
  readonly columns: readonly number[];
  /** None is zero. */
  readonly coefficients: readonly bigint[];
  readonly constant: bigint;
  readonly isStrict: boolean;
  /** All its columns are integers, so its value is one. */
  readonly isIntegral: boolean;
}

export function constantForm(constant: Fraction): Form {
  return { terms: new Map(), constant };
}

export const NOTHING = constantForm(ZERO);

export function columnForm(column: number): Form {
  return { terms: new Map([[column, fraction(1n)]]), constant: ZERO };
}

/** first − second */
export function less(first: Form, second: Form): Form {
  const terms = new Map(first.terms);
  for (const [column, coefficient] of second.terms) {
    terms.set(column, plus(terms.get(column) ?? ZERO, negated(coefficient)));
  }
  return { terms, constant: plus(first.constant, negated(second.constant)) };
}

/** Those whose coefficients are not zero, ascending. */
function columnsOf({ terms }: Form): number[] {
  const columns = [...terms.keys()].filter((column) => terms.get(column)!.top !== 0n);
  return columns.sort((first, second) => first - second);
}

/** Equal for equal forms only. */
export function textOf(form: Form): string {
  const terms = columnsOf(form).map((j) => `,${j}:${fractionText(form.terms.get(j)!)}`);
  return `(${fractionText(form.constant)}${terms.join("")})`;
}

/**
 * `form >= 0`, in coprime integers. If its columns are integers, the coefficients alone are coprime,
 * and the constant is rounded down: 2x − 1 >= 0 holds exactly where x − 1 >= 0 does.
 */
export function rowOf(form: Form, isInteger: readonly boolean[]): Row {
  const { terms, constant } = form;
  const columns = columnsOf(form);
  const isIntegral = columns.every((column) => isInteger[column]);
  const given = columns.map((column) => terms.get(column)!);
  const counted = isIntegral ? given : [...given, constant];
  const factor = fraction(
    counted.reduce((common, { bottom }) => lcm(common, bottom), 1n),
    counted.reduce((common, { top }) => gcd(common, top), 0n) || 1n,
  );
  return {
    kind: "row",
    columns,
    coefficients: given.map(({ top, bottom }) => (top * factor.top) / (bottom * factor.bottom)),
    constant: floor(times(constant, factor)),
    isStrict: false,
    isIntegral,
  };
}

/** Of a row that is not strict. An integer below 0 is at most −1. */
export function negationOf(row: Row): Row {
  const { coefficients, constant, isIntegral } = row;
  return {
    ...row,
    coefficients: coefficients.map((coefficient) => -coefficient),
    constant: -constant - (isIntegral ? 1n : 0n),
    isStrict: !isIntegral,
  };
}

/** Equal for equal rows only. */
export function keyOf({ columns, coefficients, constant, isStrict }: Row): string {
  return `${columns.join()} ${coefficients.join()} ${constant} ${isStrict}`;
}

/** Σ coefficient · values[column] + constant · weight */
export function valueOf(row: Row, values: readonly bigint[], weight: bigint): bigint {
  let sum = row.constant * weight;
  row.columns.forEach((column, k) => (sum += row.coefficients[k] * values[column]));
  return sum;
}
