import type { Origin } from "../model/model.js";
import type { Column, Disjunct, Disjunction, Row } from "./program.js";

/** A condition in regular form. */
export interface Conjunction {
  readonly rows: readonly Row[];
  readonly disjunctions: readonly Disjunction[];
}

export const ALWAYS: Conjunction = { rows: [], disjunctions: [] };

/** A nested condition is multiplied out only while it stays within both of these. */
const MOST_FLATTENED_DISJUNCTS = 8;
const MOST_FLATTENED_ROWS = 128;

export function ofRow(row: Row): Conjunction {
  return { rows: [row], disjunctions: [] };
}

export function never(origin: Origin): Conjunction {
  return { rows: [], disjunctions: [{ disjuncts: [], origin }] };
}

/** Parts of a condition may be shared, and repeating them could double its size at each level. */
function union<Item>(lists: readonly (readonly Item[])[]): Item[] {
  const items = new Set<Item>();
  for (const list of lists) for (const item of list) items.add(item);
  return [...items];
}

export function allOf(parts: readonly Conjunction[]): Conjunction {
  if (parts.length === 1) return parts[0];
  return {
    rows: union(parts.map((part) => part.rows)),
    disjunctions: union(parts.map((part) => part.disjunctions)),
  };
}

/** Builds disjunctions, and holds the selectors of those too large to flatten. */
export class DisjunctionBuilder {
  /** What the selectors imply; these join the program's own disjunctions. */
  readonly selected: Disjunction[] = [];
  private readonly selectorRows = new Map<Disjunction, Row>();

  constructor(private readonly addColumn: (stem: string, column: Omit<Column, "name">) => number) {}

  anyOf(parts: readonly Conjunction[], origin: Origin): Conjunction {
    if (parts.length === 1) return parts[0];
    if (parts.some((part) => part.rows.length + part.disjunctions.length === 0)) return ALWAYS;
    const disjuncts = union(parts.map((part) => this.disjunctsOf(part)));
    if (disjuncts.length === 1) return { rows: disjuncts[0], disjunctions: [] };
    return { rows: [], disjunctions: [{ disjuncts, origin }] };
  }

  private disjunctsOf({ rows, disjunctions }: Conjunction): readonly Disjunct[] {
    if (disjunctions.length === 0) return [rows];
    if (disjunctions.length === 1 && rows.length === 0) return disjunctions[0].disjuncts;
    if (disjunctions.some(({ disjuncts }) => disjuncts.length === 0)) return [];
    return (
      multiplyOut(rows, disjunctions) ?? [
        [...rows, ...disjunctions.map((disjunction) => this.select(disjunction))],
      ]
    );
  }

  /** The row s >= 1 for a new binary s, with "s <= 0 or the disjunction" kept aside. */
  private select(disjunction: Disjunction): Row {
    let on = this.selectorRows.get(disjunction);
    if (!on) {
      const { origin } = disjunction;
      const selector = this.addColumn("select", { lower: 0, upper: 1, integer: true, origin });
      const off = binaryRow(selector, 0, origin);
      this.selected.push({ disjuncts: [[off], ...disjunction.disjuncts], origin });
      on = binaryRow(selector, 1, origin);
      this.selectorRows.set(disjunction, on);
    }
    return on;
  }
}

/** The row that gives a binary column this value. */
export function binaryRow(column: number, value: 0 | 1, origin: Origin): Row {
  const [lower, upper] = value === 1 ? [1, Infinity] : [-Infinity, 0];
  return { indices: [column], coefficients: [1], lower, upper, origin };
}

function multiplyOut(rows: Disjunct, disjunctions: readonly Disjunction[]): Disjunct[] | undefined {
  let products = [rows];
  for (const { disjuncts } of disjunctions) {
    if (products.length * disjuncts.length > MOST_FLATTENED_DISJUNCTS) return undefined;
    products = products.flatMap((product) => disjuncts.map((more) => union([product, more])));
  }
  const rowCount = products.reduce((count, product) => count + product.length, 0);
  return rowCount <= MOST_FLATTENED_ROWS ? products : undefined;
}
