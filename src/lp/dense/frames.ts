import { LARGEST_SCALED_COST } from "../../numerics/tolerances.js";
import { AT_LOWER, AT_UPPER, AT_ZERO, BASIC } from "../place.js";
import { columnScales, nearestPowerOfTwo } from "../scaling.js";
import type { Basis, Linear, LinearProgram } from "../simplex.js";
import type { Kernels } from "./kernels.js";

const PAGE_BYTES = 65536;
/** Past this, the oldest levels give up their tableaus, and are refactorised when they are next met. */
const MOST_FRAME_BYTES = 48 * 2 ** 20;
const SPARE_ROWS = 8;
/** The largest cost is scaled to 1, unless that would leave the smallest below this. */
const SMALLEST_SCALED_COST = 1e-3;

/** A level without its tableau. All three are by variable. */
interface Snapshot {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly basis: Float64Array;
}

/** The kernels' memory: the scaled rows and cost, and a stack of levels over a ring of frames. */
export class Frames {
  readonly rows: Linear[];
  cost: Float64Array;
  /** The scaled cost for each unit of the true one. */
  costScale = 1;
  private numbers = new Float64Array(0);
  private integers = new Int32Array(0);
  private readonly columnCount: number;
  private readonly scales: Float64Array;
  private rowCapacity = 0;
  private firstFrame = 0;
  private frameBytes = 0;
  private frameCount = 0;
  private transferAt = 0;
  private scratchRowAt = 0;
  /** For each level below the current one. */
  private readonly rowCounts: number[] = [];
  /** For the lowest levels. */
  private readonly snapshots: Snapshot[] = [];

  constructor(
    private readonly kernels: Kernels,
    { cost, lower, upper, rows }: LinearProgram,
  ) {
    this.columnCount = cost.length;
    this.rows = [...rows];
    this.scales = columnScales(this.columnCount, rows);
    this.cost = Float64Array.from(cost);
    const count = this.columnCount + rows.length;
    const start = {
      lower: new Float64Array(count),
      upper: new Float64Array(count),
      basis: new Float64Array(count).fill(NaN, this.columnCount),
    };
    start.lower.set(lower);
    start.upper.set(upper);
    for (let r = 0; r < rows.length; r++) {
      start.lower[this.columnCount + r] = rows[r].lower;
      start.upper[this.columnCount + r] = rows[r].upper;
    }
    for (let j = 0; j < this.columnCount; j++) {
      const favoured = cost[j] < 0 ? upper[j] : lower[j];
      if (cost[j] !== 0 && Number.isFinite(favoured)) start.basis[j] = favoured * this.scales[j];
    }
    this.arrange(rows.length + SPARE_ROWS, start);
  }

  get depth(): number {
    return this.rowCounts.length;
  }

  /** The first numbers of the kernels' transfer area. The view is valid until the next call. */
  transferred(count: number): Float64Array {
    return this.numbers.subarray(this.transferAt, this.transferAt + count);
  }

  push(): void {
    this.rowCounts.push(this.rows.length);
    if (this.depth - this.snapshots.length === this.frameCount) {
      this.evictLowest();
      this.kernels.useFrame(this.addressOf(this.depth - 1));
    }
    this.kernels.continueInFrame(this.reserveFrame());
  }

  pop(): void {
    this.rows.length = this.rowCounts.pop()!;
    if (this.depth < this.snapshots.length) this.restore(this.snapshots.pop()!);
    else this.kernels.useFrame(this.addressOf(this.depth));
  }

  setCost(cost: ArrayLike<number>): void {
    this.cost = Float64Array.from(cost);
    this.writeCost();
    this.kernels.priceOut();
  }

  /** The new row's bounds are still to be set. */
  addRow(row: Linear): void {
    if (this.rows.length === this.rowCapacity) {
      const current = this.snapshot(this.rows.length);
      while (this.snapshots.length < this.depth) this.evictLowest();
      this.arrange(2 * this.rowCapacity, current);
    }
    this.writeRow(this.rows.push(row) - 1);
    this.kernels.appendRow();
  }

  removeRows(variables: readonly number[]): void {
    const gone = new Set(variables);
    const { lower, upper, basis } = this.snapshot(this.rows.length);
    const kept = (list: Float64Array): Float64Array => list.filter((_, v) => !gone.has(v));
    const rows = this.rows.filter((_, r) => !gone.has(this.columnCount + r));
    this.rows.length = 0;
    for (const row of rows) this.rows.push(row);
    this.arrange(this.rowCapacity, { lower: kept(lower), upper: kept(upper), basis: kept(basis) });
  }

  saveBasis(): Basis {
    const { kernels } = this;
    const count = this.columnCount + this.rows.length;
    kernels.transferValues(count);
    return Int8Array.from(this.transferred(count), (value, v) => {
      if (kernels.isBasic(v)) return BASIC;
      return value <= kernels.lowerOf(v)
        ? AT_LOWER
        : value >= kernels.upperOf(v)
          ? AT_UPPER
          : AT_ZERO;
    });
  }

  loadBasis(basis: Basis): void {
    const { kernels, numbers, transferAt } = this;
    for (let v = 0; v < this.columnCount + this.rows.length; v++) {
      const bound = basis[v] === AT_UPPER ? kernels.upperOf(v) : kernels.lowerOf(v);
      const value = Number.isFinite(bound) ? bound * numbers[kernels.scales.value / 8 + v] : 0;
      numbers[transferAt + v] = v >= basis.length || basis[v] === BASIC ? NaN : value;
    }
    kernels.loadBasis();
  }

  private arrange(rowCapacity: number, current: Snapshot): void {
    const { kernels } = this;
    this.rowCapacity = rowCapacity;
    this.firstFrame = kernels.arrange(this.columnCount, rowCapacity);
    this.frameBytes = kernels.frameBytes(rowCapacity);
    this.frameCount = Math.max(2, Math.floor(MOST_FRAME_BYTES / this.frameBytes));
    this.transferAt = kernels.transfer.value / 8;
    this.scratchRowAt = kernels.scratchRow.value / 4;
    this.reserveFrame();
    this.numbers.fill(0, kernels.cost.value / 8, this.transferAt);
    this.numbers.set(this.scales, kernels.scales.value / 8);
    this.writeCost();
    for (let r = 0; r < this.rows.length; r++) this.writeRow(r);
    this.restore(current);
  }

  private addressOf(level: number): number {
    return this.firstFrame + (level % this.frameCount) * this.frameBytes;
  }

  private reserveFrame(): number {
    const address = this.addressOf(this.depth);
    const needed = address + this.frameBytes;
    if (needed > this.numbers.byteLength) {
      const { memory } = this.kernels;
      const wanted = needed + Math.min(MOST_FRAME_BYTES, 32 * this.frameBytes);
      memory.grow(Math.max(0, Math.ceil((wanted - memory.buffer.byteLength) / PAGE_BYTES)));
      this.numbers = new Float64Array(memory.buffer);
      this.integers = new Int32Array(memory.buffer);
    }
    return address;
  }

  private writeCost(): void {
    const scaled = this.cost.map((cost, j) => cost / this.scales[j]);
    const largest = scaled.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0);
    const smallest = scaled.reduce(
      (least, cost) => Math.min(least, Math.abs(cost) || least),
      largest,
    );
    const unit = Math.max(smallest / SMALLEST_SCALED_COST, largest / LARGEST_SCALED_COST);
    this.costScale = 1 / nearestPowerOfTwo(Math.min(unit, largest));
    const start = this.kernels.cost.value / 8;
    for (let j = 0; j < scaled.length; j++) this.numbers[start + j] = scaled[j] * this.costScale;
  }

  private writeRow(index: number): void {
    const { indices, coefficients } = this.rows[index];
    this.numbers.set(coefficients, this.transferAt);
    this.integers.set(indices, this.scratchRowAt);
    this.kernels.takeRow(this.columnCount + index, indices.length);
  }

  private evictLowest(): void {
    const level = this.snapshots.length;
    this.kernels.useFrame(this.addressOf(level));
    this.snapshots.push(this.snapshot(this.rowCounts[level]));
  }

  private snapshot(rowCount: number): Snapshot {
    this.kernels.saveBasis();
    const basis = this.transferred(this.columnCount + rowCount).slice();
    const lower = basis.map((_, variable) => this.kernels.lowerOf(variable));
    const upper = basis.map((_, variable) => this.kernels.upperOf(variable));
    return { lower, upper, basis };
  }

  private restore({ lower, upper, basis }: Snapshot): void {
    const { kernels } = this;
    kernels.useFrame(this.reserveFrame());
    kernels.clearFrame();
    kernels.setRowCount(this.rows.length);
    for (let variable = 0; variable < basis.length; variable++) {
      kernels.giveBounds(variable, lower[variable], upper[variable]);
    }
    this.numbers.set(basis, this.transferAt);
    kernels.loadBasis();
  }
}
