import { existsSync, statSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const inDense = (name: string): string =>
  fileURLToPath(new URL(`../src/lp/dense/${name}`, import.meta.url));
const SOURCE = inDense("assembly/kernels.ts");
const TARGET = inDense("kernels.generated.ts");

/** Compiles the SIMD kernels with AssemblyScript into a module that holds their bytes. */
export async function buildKernels(): Promise<void> {
  if (existsSync(TARGET) && statSync(TARGET).mtimeMs >= statSync(SOURCE).mtimeMs) return;
  const { default: asc } = await import("assemblyscript/asc");
  let bytes: Uint8Array = new Uint8Array();
  const flags = "-O3 --runtime stub --enable simd --importMemory --noAssert -o kernels.wasm";
  const { error, stderr } = await asc.main([SOURCE, ...flags.split(" ")], {
    writeFile: (name, contents) => {
      if (name.endsWith(".wasm") && typeof contents !== "string") bytes = contents;
    },
  });
  if (error) throw new Error(`The SIMD kernels did not compile:\n${stderr.toString()}`);
  writeFileSync(TARGET, `export const KERNEL_BYTES = new Uint8Array([${bytes.join(",")}]);\n`);
}
