import { SIMD_KERNELS } from "./kernels.generated.js";

/** The arrays of an `LpPoint` that the caller fills. */
export enum Part {
  RowLengths,
  Columns,
  Coefficients,
  Conditions,
  IsWhole,
  Lower,
  Upper,
  Values,
}

/** The exports of ./assembly, where each is described. Addresses are in bytes. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;

  begin(columns: number, firstCut: number, rows: number, conditionals: number, terms: number): void;
  addressOfPart(part: Part): number;
  survey(ruleBits: number): void;
  techniqueCount(): number;
  separate(technique: number, work: number): void;
  keepBest(mostTerms: number): void;
  work(): number;

  cutCount(): number;
  termCountOf(cut: number): number;
  columnsAt(cut: number): number;
  coefficientsAt(cut: number): number;
  sideOf(cut: number): number;
  techniqueOf(cut: number): number;
}

export function instantiateKernels(
  readInverseRow: (variable: number, address: number) => boolean,
): Kernels {
  const module = new WebAssembly.Module(SIMD_KERNELS);
  const { exports } = new WebAssembly.Instance(module, { gomory: { readInverseRow } });
  return exports as unknown as Kernels;
}
