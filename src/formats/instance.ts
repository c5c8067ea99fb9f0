// What an LP or an MPS file states, in the terms of those formats.
import { fail, warning, type Diagnostic } from "../syntax/diagnostic.js";
import type { SourceFile, Span } from "../syntax/source.js";

/** As in HiGHS and SCIP, a bound or a side from this size on is no limit. */
const INFINITE = 1e20;
const LIMITS = { columns: 1_000_000, rows: 1_000_000, entries: 10_000_000 };
const LONGEST_QUOTE = 60;

export interface FileColumn {
  readonly name: string;
  readonly span: Span;
  lower: number;
  upper: number;
  integer: boolean;
  /** It may also be 0, outside its bounds. */
  isSemi: boolean;
}

export interface Product {
  readonly first: number;
  readonly second: number;
  readonly coefficient: number;
}

/** Its terms are in the file's order, and a column may have several. */
export interface FileRow {
  readonly name?: string;
  span: Span;
  readonly indices: number[];
  readonly coefficients: number[];
  products?: Product[];
  constant: number;
  lower: number;
  upper: number;
  /** The row holds only when this binary column has this value. */
  when?: { readonly column: number; readonly value: number; readonly span: Span };
}

/** At most `type` of the members are not 0, and they are neighbours in the order of the weights. */
export interface OrderedSet {
  readonly name?: string;
  readonly span: Span;
  readonly type: 1 | 2;
  readonly members: { readonly column: number; readonly weight: number }[];
}

export function asLimit(value: number): number {
  return Math.abs(value) >= INFINITE ? value * Infinity : value;
}

export function quoted(text: string): string {
  return `\`${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}\``;
}

export function emptyRow(name: string | undefined, span: Span): FileRow {
  return {
    name,
    span,
    indices: [],
    coefficients: [],
    constant: 0,
    lower: -Infinity,
    upper: Infinity,
  };
}

export class Instance {
  readonly columns: FileColumn[] = [];
  readonly rows: FileRow[] = [];
  readonly sets: OrderedSet[] = [];
  readonly diagnostics: Diagnostic[] = [];
  objective: FileRow | undefined;
  sense: "minimize" | "maximize" = "minimize";
  private readonly columnsByName = new Map<string, number>();
  private readonly doubts = new Set<string>();
  private readonly negativeBounds = new Map<FileColumn, Span>();
  private entries = 0;

  constructor(readonly source: SourceFile) {}

  find(name: string): number | undefined {
    return this.columnsByName.get(name);
  }

  /** A column exists from its first mention, and is not negative unless the file says so. */
  column(name: string, span: Span): number {
    let index = this.columnsByName.get(name);
    if (index !== undefined) return index;
    index =
      this.columns.push({ name, span, lower: 0, upper: Infinity, integer: false, isSemi: false }) -
      1;
    this.columnsByName.set(name, index);
    this.checkLimit("columns", index + 1, span);
    return index;
  }

  addRow(row: FileRow): void {
    this.checkLimit("rows", this.rows.push(row) + this.sets.length, row.span);
  }

  addTerm(row: FileRow, column: number, coefficient: number): void {
    row.indices.push(column);
    row.coefficients.push(coefficient);
    this.checkLimit("entries", ++this.entries, row.span);
  }

  /** It becomes a curve, which takes as much memory as a short row. */
  addProduct(row: FileRow, product: Product): void {
    (row.products ??= []).push(product);
    this.checkLimit("entries", (this.entries += 20), row.span);
  }

  addSet(set: OrderedSet): void {
    this.checkLimit("rows", this.sets.push(set) + this.rows.length, set.span);
  }

  /** Each member stands in as many disjunctions as the set can be halved. */
  addMember({ members, span }: OrderedSet, column: number, weight: number): void {
    const count = members.push({ column, weight });
    this.checkLimit("entries", (this.entries += 4 * Math.log2(2 * count)), span);
  }

  /** Where solvers read a file differently. Each kind is reported once, at its first place. */
  doubt(reading: string, others: string, span: Span): void {
    if (this.doubts.has(reading)) return;
    this.doubts.add(reading);
    this.diagnostics.push(warning("readers-differ", `${reading}; ${others}`, span));
  }

  noteUpperBound(column: FileColumn, span: Span): void {
    if (column.upper < 0) this.negativeBounds.set(column, span);
  }

  /** For what can be judged only once the whole file is read. */
  finish(): this {
    for (const [{ lower, upper }, span] of this.negativeBounds) {
      if (lower !== 0 || upper >= 0) continue;
      const others = "so it is in HiGHS and SCIP, but some readers take the lower bound away";
      this.doubt("a negative upper bound leaves the lower bound at 0", others, span);
    }
    const negative = this.columns.find(
      ({ isSemi, lower, upper }) => isSemi && (upper < 0 || upper < lower),
    );
    if (negative) {
      const reading = "a semi-continuous column may be 0 though its bounds are negative or cross";
      this.doubt(reading, "SCIP may hold it to its bounds, and HiGHS refuses it", negative.span);
    }
    for (const { when } of this.rows) {
      const column = when && this.columns[when.column];
      if (!column || (column.integer && column.lower >= 0 && column.upper <= 1)) continue;
      fail("bad-file", `the indicator ${quoted(column.name)} is not binary`, when.span);
    }
    return this;
  }

  private checkLimit(what: keyof typeof LIMITS, count: number, span: Span): void {
    if (count <= LIMITS[what]) return;
    const limit = `${LIMITS[what].toLocaleString("en-US")} ${what}`;
    fail("model-too-large", `the model is too large: it passes the limit of ${limit}`, span);
  }
}
