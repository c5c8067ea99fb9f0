// Most solves are over before V8's defaults pay. The command owns its process, so it may change them.
import { setFlagsFromString } from "node:v8";

/**
 * JavaScript is optimised on up to four threads, which take the cores from a short solve. So that is
 * kept for functions that stay hot, and less is inlined into each.
 */
const SPARING_OPTIMISER = "--interrupt-budget=300000 --max-inlined-bytecode-size-cumulative=150";

/**
 * V8 optimises WebAssembly only once it has run hot. This has the two small kernels optimised while
 * the model is read. For the larger ones, and for HiGHS, that would cost more than it gains.
 */
export async function compileKernelsEarly(): Promise<void> {
  setFlagsFromString(`${SPARING_OPTIMISER} --no-wasm-lazy-compilation --no-wasm-dynamic-tiering`);
  await import("../native/faces/kernels.js");
  await import("../lp/dense/kernels.js");
  setFlagsFromString("--wasm-lazy-compilation --wasm-dynamic-tiering");
}
