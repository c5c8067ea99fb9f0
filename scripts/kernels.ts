import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { packagePath } from "../src/node/package-path.js";

/** Each has AssemblyScript in its folder `assembly`. */
const FOLDERS = {
  simplex: "src/lp/dense",
  sparse: "src/lp/sparse",
  faces: "src/native/faces",
  cuts: "src/native/cuts",
};
/** What the kernels read from outside their own folder. */
const SHARED_SOURCES = [
  "src/numerics/tolerances.ts",
  "src/numerics/cuts.ts",
  "src/numerics/reductions.ts",
  "src/numerics/assembly/duality.ts",
  "src/numerics/assembly/sum.ts",
  "src/lp/place.ts",
  "src/lp/sparse/verdict.ts",
  "src/lp/sparse/assembly/arrays.ts",
  "src/lp/sparse/assembly/packed-lists.ts",
  "src/lp/sparse/assembly/problem.ts",
  "src/lp/dense/step.ts",
  "src/lp/dense/assembly/vectors.ts",
  "src/native/faces/event.ts",
];

type KernelsName = keyof typeof FOLDERS;

export async function compileKernels(
  name: KernelsName,
  { simd }: { simd: boolean },
): Promise<Uint8Array> {
  const { default: asc } = await import("assemblyscript/asc");
  let bytes: Uint8Array = new Uint8Array();
  const entry = packagePath(FOLDERS[name], "assembly/index.ts");
  const flags = `-O3 --runtime stub --noAssert --use abort= --uncheckedBehavior always -o kernels.wasm --${simd ? "enable" : "disable"} simd`;
  const { error, stderr } = await asc.main([entry, ...flags.split(" ")], {
    writeFile: (file, contents) => {
      if (file.endsWith(".wasm") && typeof contents !== "string") bytes = contents;
    },
  });
  if (error) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);
  return bytes;
}

function isUpToDate(folder: string, target: string): boolean {
  if (!existsSync(target)) return false;
  const own = readdirSync(packagePath(folder, "assembly")).map(
    (file) => `${folder}/assembly/${file}`,
  );
  return [...own, ...SHARED_SOURCES].every(
    (source) => statSync(packagePath(source)).mtimeMs <= statSync(target).mtimeMs,
  );
}

/** Writes the modules that hold the bytes of the SIMD builds. */
export async function buildKernels(): Promise<void> {
  for (const [name, folder] of Object.entries(FOLDERS)) {
    const target = packagePath(folder, "kernels.generated.ts");
    if (isUpToDate(folder, target)) continue;
    const bytes = await compileKernels(name as KernelsName, { simd: true });
    writeFileSync(target, `export const SIMD_KERNELS = new Uint8Array([${bytes.join(",")}]);\n`);
  }
}
