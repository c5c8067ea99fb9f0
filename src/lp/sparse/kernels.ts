import { SIMD_KERNELS } from "./kernels.generated.js";
import type { Verdict } from "./verdict.js";

/** The exports of ./assembly, where each is described. Addresses are in bytes. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;

  create(columnCount: number, rowCount: number): number;
  heapEnd(): number;
  resume(address: number, end: number): void;
  numbersAt(): number;
  indicesAt(): number;
  placesAt(): number;

  takeScales(): void;
  takeColumnBounds(areUpper: boolean): void;
  takeCost(): void;
  takeRow(length: number, lower: number, upper: number): void;
  keepRows(): void;
  takeBasis(): void;
  lowerOf(variable: number): number;
  upperOf(variable: number): number;
  placeOf(variable: number): number;
  setBounds(variable: number, lower: number, upper: number): void;
  push(): void;
  pop(): void;

  solve(cutoff: number, mostPivots: number, gap: number, isFine: boolean): Verdict;
  pivotCount(): number;
  objective(): number;
  lastBound(): number;
  boundSoFar(): number;
  reducedCostOf(variable: number): number;
  giveBounds(areUpper: boolean, count: number): void;
  giveValues(count: number): void;
  giveRay(count: number): void;
  giveMultipliers(hasCost: boolean): void;
  giveInverseRow(variable: number): void;
  giveTableauRow(variable: number): number;
}

/** An instance is dear to make and reserves much address space, so small LPs share this many. */
const SHARED_INSTANCES = 6;
const MOST_SHARED_VARIABLES = 2000;

let module: WebAssembly.Module | undefined;

function compileKernels(): WebAssembly.Module {
  return (module ??= new WebAssembly.Module(SIMD_KERNELS));
}
/** The heaps that are in the shared instances. */
const residents: Heap[] = [];
let clock = 0;

function instantiate(): Kernels {
  return new WebAssembly.Instance(compileKernels()).exports as unknown as Kernels;
}

/** The memory of one LP. A small one is copied out of its instance when others have more need. */
export class Heap {
  private instance: Kernels | undefined;
  private readonly root: number;
  private copy = new Uint8Array(0);
  private doubles = new Float64Array(0);
  private integers = new Int32Array(0);
  private lastUse = 0;

  constructor(columnCount: number, rowCount: number) {
    const isSmall = columnCount + rowCount <= MOST_SHARED_VARIABLES;
    this.instance = isSmall ? this.moveIn() : instantiate();
    this.root = this.instance.create(columnCount, rowCount);
  }

  /** Valid until another LP is used. */
  get kernels(): Kernels {
    this.lastUse = clock;
    if (this.instance) return this.instance;
    const instance = (this.instance = this.moveIn());
    instance.resume(this.root, this.copy.length);
    new Uint8Array(instance.memory.buffer).set(this.copy);
    this.copy = new Uint8Array(0);
    return instance;
  }

  write(numbers: ArrayLike<number>): void {
    const at = this.kernels.numbersAt() >>> 3;
    this.refreshViews();
    this.doubles.set(numbers, at);
  }

  writeIndices(indices: ArrayLike<number>): void {
    const at = this.kernels.indicesAt() >>> 2;
    this.refreshViews();
    this.integers.set(indices, at);
  }

  /** A view of what the kernels last gave. */
  read(count: number): Float64Array {
    const at = this.kernels.numbersAt() >>> 3;
    this.refreshViews();
    return this.doubles.subarray(at, at + count);
  }

  readIndices(count: number, address = this.kernels.indicesAt()): Int32Array {
    this.refreshViews();
    return this.integers.subarray(address >>> 2, (address >>> 2) + count);
  }

  /** A view is emptied when its memory grows. */
  private refreshViews(): void {
    if (this.doubles.length > 0) return;
    this.doubles = new Float64Array(this.kernels.memory.buffer);
    this.integers = new Int32Array(this.doubles.buffer);
  }

  private moveIn(): Kernels {
    this.lastUse = ++clock;
    if (residents.length < SHARED_INSTANCES) {
      const instance = instantiate();
      residents.push(this);
      return instance;
    }
    const idlest = residents.reduce((best, heap) => (heap.lastUse < best.lastUse ? heap : best));
    residents[residents.indexOf(idlest)] = this;
    return idlest.moveOut();
  }

  private moveOut(): Kernels {
    const instance = this.instance!;
    const end = instance.heapEnd();
    this.copy = new Uint8Array(instance.memory.buffer, 0, end).slice();
    this.doubles = new Float64Array(0);
    this.instance = undefined;
    return instance;
  }
}
