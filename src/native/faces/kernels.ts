import type { Event } from "./event.js";
import { SIMD_KERNELS } from "./kernels.generated.js";

interface Global {
  readonly value: number;
}

/** The exports of ./assembly, where each is described. Addresses, a frame's too, are in bytes. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly counts: Global;
  readonly faces: Global;
  readonly firstFace: Global;
  readonly givenCoefficients: Global;
  readonly givenIndices: Global;
  readonly point: Global;
  readonly root: Global;
  readonly inHand: Global;
  readonly openCount: Global;
  readonly openedByDepth: Global;
  readonly spareFrames: Global;
  readonly log: Global;
  readonly logLength: Global;

  arrange(
    columns: number,
    slacks: number,
    sets: number,
    faces: number,
    widestSet: number,
    frameMemory: number,
  ): void;
  takeColumn(column: number, lower: number, upper: number, tolerance: number): void;
  takeSlack(slack: number, count: number, sign: number, limit: number, tolerance: number): number;
  takeCost(count: number): number;
  takeGuideCost(): void;

  solveRoot(isOptimisation: boolean): Event;
  expectedGap(): number;
  sureTolerance(): number;
  requireFaces(count: number): void;
  plantRoot(): void;
  search(floor: number, cutoff: number, untilWork: number, untilNodes: number): Event;

  startLog(numbers: number): void;
  emptyLog(): void;

  openAt(position: number): number;
  dropOpen(position: number): void;
  dropOpenFrom(position: number): void;
  boundAt(frame: number): number;
  depthAt(frame: number): number;
  pathAt(frame: number): number;
}

/** For tests. */
export interface KernelChoices {
  readonly module?: WebAssembly.Module;
  readonly frameMemory?: number;
}

const SIMD_MODULE = new WebAssembly.Module(SIMD_KERNELS);

/** Each instance has a memory of its own. */
export function instantiateKernels(module = SIMD_MODULE): Kernels {
  return new WebAssembly.Instance(module).exports as unknown as Kernels;
}
