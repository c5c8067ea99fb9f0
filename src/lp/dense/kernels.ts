import { SIMD_KERNELS } from "./kernels.generated.js";
import type { Step } from "./step.js";

interface Global {
  readonly value: number;
}

/** The exports of ./assembly, where each is described. Addresses are in bytes. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly cost: Global;
  readonly scales: Global;
  readonly scratchRow: Global;
  readonly transfer: Global;
  readonly variableAt: Global;
  readonly cutoffBound: Global;
  readonly pivotCount: Global;
  readonly proofPosition: Global;
  readonly proofMultiplier: Global;

  arrange(columnCount: number, rowCapacity: number): number;
  frameBytes(rowCount: number): number;
  useFrame(address: number): void;
  continueInFrame(address: number): void;
  clearFrame(): void;
  takeRow(variable: number, length: number): void;
  setRowCount(count: number): void;
  appendRow(): void;

  saveBasis(): void;
  loadBasis(): void;
  priceOut(): void;
  wear(): number;
  refineValues(): boolean;

  runDual(cutoff: number, mostPivots: number): Step;
  runPrimal(mostPivots: number, bland: boolean): Step;
  perturbCosts(round: number): void;
  objective(): number;
  costWithinBounds(): number;
  provenBound(withCost: boolean, position: number, multiplier: number, wanted: number): number;
  transferMultipliers(): void;

  isBasic(variable: number): number;
  lowerOf(variable: number): number;
  upperOf(variable: number): number;
  giveBounds(variable: number, lower: number, upper: number): void;
  setBounds(variable: number, lower: number, upper: number): void;
  reducedCostOf(variable: number): number;
  transferValues(count: number): void;
  transferSlopes(variable: number, nonbasic: number): void;
  distance(variable: number, target: number): number;
  rulesOut(variable: number, target: number, cutoff: number, mostPivots: number): boolean;
}

const SIMD_MODULE = new WebAssembly.Module(SIMD_KERNELS);

/** Each instance has a memory of its own. */
export function instantiateKernels(module = SIMD_MODULE): Kernels {
  return new WebAssembly.Instance(module).exports as unknown as Kernels;
}
