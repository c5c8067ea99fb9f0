import { nodeHost } from "../../src/node/host.js";
import type { Answer } from "../../src/solve/answer.js";
import type { SolveOptions } from "../../src/solve/options.js";
import { solveModel } from "../../src/solve/solve.js";
import { modelOf } from "../support/model.js";

export function solveText(text: string, options: SolveOptions = {}): Promise<Answer> {
  return solveModel(modelOf(text), { threads: 1, ...options }, nodeHost);
}

export const codesOf = ({ diagnostics }: Pick<Answer, "diagnostics">): string[] =>
  diagnostics.map(({ code }) => code);
