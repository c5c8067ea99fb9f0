import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { packagePath } from "../src/node/package-path.js";

const FOLDER = packagePath("src/lp/dense");
const TARGET = `${FOLDER}/kernels.generated.ts`;

/** Compiles the dense simplex's kernels to WebAssembly. */
export async function compileKernels({ simd }: { simd: boolean }): Promise<Uint8Array> {
  const { default: asc } = await import("assemblyscript/asc");
  let bytes: Uint8Array = new Uint8Array();
  const flags = `-O3 --runtime stub --noAssert -o kernels.wasm --${simd ? "enable" : "disable"} simd`;
  const { error, stderr } = await asc.main([`${FOLDER}/assembly/index.ts`, ...flags.split(" ")], {
    writeFile: (name, contents) => {
      if (name.endsWith(".wasm") && typeof contents !== "string") bytes = contents;
    },
  });
  if (error) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);
  return bytes;
}

function isUpToDate(): boolean {
  if (!existsSync(TARGET)) return false;
  const assembly = readdirSync(`${FOLDER}/assembly`).map((name) => `assembly/${name}`);
  return [...assembly, "step.ts", "../tolerances.ts"].every(
    (source) => statSync(`${FOLDER}/${source}`).mtimeMs <= statSync(TARGET).mtimeMs,
  );
}

/** Writes the module that holds the bytes of the SIMD build. */
export async function buildKernels(): Promise<void> {
  if (isUpToDate()) return;
  const bytes = await compileKernels({ simd: true });
  writeFileSync(TARGET, `export const SIMD_KERNELS = new Uint8Array([${bytes.join(",")}]);\n`);
}
