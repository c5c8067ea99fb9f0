// L·D·Lᵀ of a sparse symmetric matrix, in an order that is fixed beforehand. That is stable enough
// for a quasi-definite matrix (Vanderbei), and the signs of D give its inertia.

/** The entries below the diagonal. One that is listed twice is the sum of its values. */
export interface Pattern {
  readonly size: number;
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

/** The order of elimination, and for each step the later nodes that it touches. */
interface Elimination {
  readonly order: number[];
  readonly touched: number[][];
  /** Multiplications in one factorisation. */
  readonly work: number;
}

/** By least degree. Undefined if a factorisation would take more work than this. */
function eliminate({ size, rows, columns }: Pattern, mostWork: number): Elimination | undefined {
  const neighbours = Array.from({ length: size }, () => new Set<number>());
  rows.forEach((i, k) => {
    neighbours[i].add(columns[k]);
    neighbours[columns[k]].add(i);
  });
  const byDegree: (number[] | undefined)[] = new Array<undefined>(size + 1).fill(undefined);
  const file = (node: number): number => (byDegree[neighbours[node].size] ??= []).push(node);
  for (let node = size - 1; node >= 0; node--) file(node);
  const isGone = new Uint8Array(size);
  const [order, touched] = [new Array<number>(), new Array<number[]>()];
  let work = 0;
  for (let degree = 0; order.length < size;) {
    const node = byDegree[degree]?.pop();
    if (node === undefined) degree++;
    if (node === undefined || isGone[node] || neighbours[node].size !== degree) continue;
    const around = [...neighbours[node]];
    work += 1 + degree * degree;
    if (work > mostWork) return undefined;
    isGone[node] = 1;
    order.push(node);
    touched.push(around);
    for (const other of around) {
      const set = neighbours[other];
      set.delete(node);
      for (const third of around) if (third !== other) set.add(third);
      file(other);
    }
    degree = Math.max(0, degree - 1);
  }
  return { order, touched, work };
}

export class Ldl {
  readonly work: number;
  private readonly order: Int32Array;
  /** Column k of L, in the order of elimination, has the entries from `starts[k]` on. */
  private readonly starts: Int32Array;
  private readonly rows: Int32Array;
  private readonly values: Float64Array;
  private readonly pivots: Float64Array;
  /** For each entry of the pattern, where it lies in L. */
  private readonly places: Int32Array;
  private readonly scratch: Float64Array;

  static of(pattern: Pattern, mostWork: number): Ldl | undefined {
    const elimination = eliminate(pattern, mostWork);
    return elimination && new Ldl(pattern, elimination);
  }

  private constructor(pattern: Pattern, { order, touched, work }: Elimination) {
    const { size } = pattern;
    const stepOf = new Int32Array(size);
    order.forEach((node, step) => (stepOf[node] = step));
    this.work = work;
    this.order = Int32Array.from(order);
    const starts = (this.starts = new Int32Array(size + 1));
    touched.forEach(({ length }, k) => (starts[k + 1] = starts[k] + length));
    const rows = (this.rows = new Int32Array(starts[size]));
    touched.forEach((nodes, k) => {
      nodes.forEach((node, entry) => (rows[starts[k] + entry] = stepOf[node]));
      if (nodes.length > 1) rows.subarray(starts[k], starts[k + 1]).sort();
    });
    this.places = new Int32Array(pattern.rows.length).map((_, entry) => {
      const [first, second] = [stepOf[pattern.rows[entry]], stepOf[pattern.columns[entry]]];
      return rows.indexOf(Math.max(first, second), starts[Math.min(first, second)]);
    });
    this.values = new Float64Array(rows.length);
    this.pivots = new Float64Array(size);
    this.scratch = new Float64Array(size);
  }

  /** Returns the number of negative eigenvalues, or −1 if a pivot vanishes. */
  factorise(diagonal: Float64Array, entries: Float64Array): number {
    const { order, starts, rows, values, pivots, places } = this;
    values.fill(0);
    for (let entry = 0; entry < places.length; entry++) values[places[entry]] += entries[entry];
    for (let k = 0; k < order.length; k++) pivots[k] = diagonal[order[k]];
    let negatives = 0;
    for (let k = 0; k < order.length; k++) {
      const pivot = pivots[k];
      if (!(Math.abs(pivot) > 0 && Math.abs(pivot) < Infinity)) return -1;
      if (pivot < 0) negatives++;
      const end = starts[k + 1];
      for (let p = starts[k]; p < end; p++) {
        const factor = values[p] / pivot;
        pivots[rows[p]] -= factor * values[p];
        // The later rows of this column are among those of the column that it updates.
        for (let q = p + 1, place = starts[rows[p]]; q < end; q++) {
          while (rows[place] !== rows[q]) place++;
          values[place] -= factor * values[q];
        }
        values[p] = factor;
      }
    }
    return negatives;
  }

  /** Adds the solution for this right side to `into`. */
  addSolution(side: Float64Array, into: Float64Array): void {
    const { order, starts, rows, values, pivots, scratch } = this;
    for (let k = 0; k < order.length; k++) scratch[k] = side[order[k]];
    for (let k = 0; k < order.length; k++) {
      for (let p = starts[k]; p < starts[k + 1]; p++) scratch[rows[p]] -= values[p] * scratch[k];
    }
    for (let k = order.length - 1; k >= 0; k--) {
      let value = scratch[k] / pivots[k];
      for (let p = starts[k]; p < starts[k + 1]; p++) value -= values[p] * scratch[rows[p]];
      scratch[k] = value;
      into[order[k]] += value;
    }
  }
}
