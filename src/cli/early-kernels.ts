import { setFlagsFromString } from "node:v8";

/**
 * V8 optimises WebAssembly only once it has run hot, by when a short solve is over. This has the
 * kernels optimised on another core while the model is read. The flags are set back,
 * since doing the same to HiGHS would take seconds.
 */
export async function compileKernelsEarly(): Promise<void> {
  setFlagsFromString("--no-wasm-lazy-compilation --no-wasm-dynamic-tiering");
  await import("../native/faces/kernels.js");
  await import("../lp/dense/kernels.js");
  (await import("../lp/sparse/kernels.js")).compileKernels();
  setFlagsFromString("--wasm-lazy-compilation --wasm-dynamic-tiering");
}
