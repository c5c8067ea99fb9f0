// An instance in the terms of the language: indicators, ordered sets and semi-continuous columns
// are disjunctions. Both the ground model and the converted text are made from this.
import type { Affine } from "../model/affine.js";
import { fail } from "../syntax/diagnostic.js";
import type { Span } from "../syntax/source.js";
import type { FileColumn, FileRow, Instance, OrderedSet, Product } from "./instance.js";

export interface Sum extends Affine {
  /** Each pair of columns stands once, with the earlier one first. */
  readonly products: readonly Product[];
}

/** lower <= sum <= upper, where the sum has no constant. */
export interface Range {
  readonly sum: Sum;
  readonly lower: number;
  readonly upper: number;
}

/** All the ranges of some disjunct hold. */
export interface Statement {
  readonly label?: string;
  readonly span: Span;
  readonly disjuncts: readonly (readonly Range[])[];
}

const NO_PRODUCTS: readonly Product[] = [];

function gathered(products: readonly Product[]): Product[] {
  const byPair = new Map<string, Product>();
  for (const product of products) {
    const first = Math.min(product.first, product.second);
    const second = Math.max(product.first, product.second);
    const pair = `${first} ${second}`;
    const coefficient = (byPair.get(pair)?.coefficient ?? 0) + product.coefficient;
    byPair.set(pair, { first, second, coefficient });
  }
  return [...byPair.values()].filter(({ coefficient }) => coefficient !== 0);
}

export function sumOf(row: FileRow): Sum {
  const { constant, span } = row;
  let { indices, coefficients } = row;
  const products = row.products ? gathered(row.products) : NO_PRODUCTS;
  const isTidy = indices.every((j, k) => coefficients[k] !== 0 && (k === 0 || indices[k - 1] < j));
  if (!isTidy) {
    const sums = new Map<number, number>();
    indices.forEach((j, k) => sums.set(j, (sums.get(j) ?? 0) + coefficients[k]));
    indices = [...sums.keys()].filter((j) => sums.get(j) !== 0).sort((a, b) => a - b);
    coefficients = indices.map((j) => sums.get(j)!);
  }
  if (
    !Number.isFinite(constant) ||
    !coefficients.every(Number.isFinite) ||
    !products.every(({ coefficient }) => Number.isFinite(coefficient))
  ) {
    fail("bad-file", "the numbers of this row add up to more than a double holds", span);
  }
  return { indices, coefficients, constant, products };
}

/** Those of a semi-continuous column take in 0. */
export function boundsOf({ lower, upper, isSemi }: FileColumn): [number, number] {
  return isSemi ? [Math.min(lower, 0), Math.max(upper, 0)] : [lower, upper];
}

function within(column: number, lower: number, upper = lower): Range {
  return {
    sum: { indices: [column], coefficients: [1], constant: 0, products: NO_PRODUCTS },
    lower,
    upper,
  };
}

/**
 * Beale and Tomlin's dichotomy: all members before the middle are 0, or all after it, and the same
 * holds within each half. That takes n log n comparisons, where listing the choices takes n².
 */
function* dichotomies({ name: label, span, type, members }: OrderedSet): Generator<Statement> {
  const ordered = new Set(
    members.toSorted((a, b) => a.weight - b.weight).map(({ column }) => column),
  );
  const parts = [[...ordered].map((column) => within(column, 0))];
  for (const zeros of parts) {
    if (zeros.length <= type) continue;
    // In a set of type 2, the middle member belongs to both halves.
    const [middle, shared] = [zeros.length >> 1, type - 1];
    yield { label, span, disjuncts: [zeros.slice(0, middle), zeros.slice(middle + shared)] };
    parts.push(zeros.slice(0, middle + shared), zeros.slice(middle));
  }
}

export function* statementsOf({ columns, rows, sets }: Instance): Generator<Statement> {
  for (const row of rows) {
    const { name: label, span, when, constant } = row;
    if (row.lower === -Infinity && row.upper === Infinity) continue;
    const range = {
      sum: { ...sumOf(row), constant: 0 },
      lower: row.lower - constant,
      upper: row.upper - constant,
    };
    const isOff =
      when &&
      (when.value === 1 ? within(when.column, -Infinity, 0) : within(when.column, 1, Infinity));
    yield { label, span, disjuncts: isOff ? [[isOff], [range]] : [[range]] };
  }
  for (const [j, { isSemi, lower, upper, span }] of columns.entries()) {
    if (isSemi && (lower > 0 || upper < 0))
      yield { span, disjuncts: [[within(j, 0)], [within(j, lower, upper)]] };
  }
  for (const set of sets) yield* dichotomies(set);
}

/** Gives nothing when it depends on the variables. */
export function truthOf({ sum, lower, upper }: Range): boolean | undefined {
  if (lower === Infinity || upper === -Infinity) return false;
  if (lower === -Infinity && upper === Infinity) return true;
  return sum.indices.length + sum.products.length > 0 ? undefined : lower <= 0 && upper >= 0;
}
