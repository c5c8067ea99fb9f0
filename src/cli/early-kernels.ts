// V8 optimises WebAssembly only once it has run hot, by when a short solve is over. So the kernels
// are optimised on another core before they are needed.
import { setFlagsFromString } from "node:v8";
import type { Model } from "../model/model.js";

/** A linear model with fewer quantities and constraints than this stays on the dense tableau. */
const LEAST_SPARSE_SIZE = 100;

/** The flags are set back, since doing the same to HiGHS would take seconds. */
async function optimising(compile: () => Promise<unknown>): Promise<void> {
  setFlagsFromString("--no-wasm-lazy-compilation --no-wasm-dynamic-tiering");
  await compile();
  setFlagsFromString("--wasm-lazy-compilation --wasm-dynamic-tiering");
}

/**
 * JavaScript is optimised on up to four threads, which take the cores from a short solve. So that is
 * kept for functions that stay hot, and less is inlined into each.
 */
const SPARING_OPTIMISER = "--interrupt-budget=200000 --max-inlined-bytecode-size-cumulative=150";

/** Call before the model is read. */
export function compileKernelsEarly(): Promise<void> {
  setFlagsFromString(SPARING_OPTIMISER);
  return optimising(async () => {
    await import("../native/faces/kernels.js");
    await import("../lp/dense/kernels.js");
  });
}

/** Optimising the sparse simplex is as much work as reading and solving a small model. */
export async function compileSparseKernelsFor({ quantities, constraints }: Model): Promise<void> {
  const isSmall = quantities.length + constraints.length < LEAST_SPARSE_SIZE;
  if (isSmall && quantities.every(({ kind }) => kind !== "curved")) return;
  await optimising(async () => (await import("../lp/sparse/kernels.js")).compileKernels());
}
