import { expect } from "vitest";
import { nodeHost } from "../../src/node/host.js";
import type { Answer } from "../../src/solve/answer.js";
import type { SolveOptions } from "../../src/solve/options.js";
import { solveModel } from "../../src/solve/solve.js";
import { modelOf } from "../support/model.js";
import type { Cases } from "./cases.js";

export function solveText(text: string, options: SolveOptions = {}): Promise<Answer> {
  return solveModel(modelOf(text), { threads: 1, ...options }, nodeHost);
}

export const codesOf = ({ diagnostics }: Pick<Answer, "diagnostics">): string[] =>
  diagnostics.map(({ code }) => code);

export async function expectAnswer([text, expected]: Cases[string], options: SolveOptions = {}) {
  const answer = await solveText(text, options);
  expect(answer.status).toBe(typeof expected === "number" ? "optimal" : expected);
  if (typeof expected !== "number") return answer;
  const allowed = 2 * (options.tolerance ?? 1e-6) * Math.max(1, Math.abs(expected));
  expect(Math.abs(answer.objective! - expected)).toBeLessThan(allowed);
  expect(Math.abs(answer.bound! - expected)).toBeLessThan(allowed);
  return answer;
}
