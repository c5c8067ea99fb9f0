// The API as a worker runs it. Each function gets a signal and a time limit, whether it wants them or not.
import { encodeResult, type ResultFormat } from "../../results/formats.js";
import { solveTargetOf } from "../../solve/options.js";
import type { CompareOptions, CompileOptions, SolveOptions } from "../../solve/options.js";
import type { Result } from "../../solve/result.js";
import { check } from "../check.js";
import type { Model } from "../model.js";
import { loadedBy } from "../loaded.js";
import { compare, compile, solve } from "../solve.js";
import { verify } from "../verify.js";
import type { WorkerFunction } from "./serve.js";

/** The bounds that other methods pass on their way are those of parts, or of an approximation. */
function hasProvenProgress(options: SolveOptions): boolean {
  const { method = "branch", segments, best } = options;
  const isSingleSearch = method === "branch" && segments === undefined && best === undefined;
  return isSingleSearch && solveTargetOf(options) === "native";
}

function solveStanding(
  model: Model,
  options: SolveOptions,
  stand: (news: Partial<Result>) => void,
): Promise<Result> {
  const started = performance.now();
  const isProven = hasProvenProgress(options);
  stand({ diagnostics: model.diagnostics });
  return solve(model, {
    ...options,
    onPoint(point) {
      stand(point);
      options.onPoint?.(point);
    },
    onProgress(progress) {
      const stats = { nodes: progress.nodes, seconds: (performance.now() - started) / 1000 };
      stand({ stats, ...(isProven && progress.bound !== undefined && { bound: progress.bound }) });
      options.onProgress?.(progress);
    },
  });
}

export const API_FUNCTIONS = {
  diagnostics: (model: Model) => model.diagnostics,
  solve: solveStanding,
  compare: (model: Model, options: CompareOptions, stand: (news: object) => void) =>
    compare(model, {
      ...options,
      onRun(comparison) {
        stand(comparison);
        options.onRun?.(comparison);
      },
    }),
  compile: (model: Model, { options }: { options: CompileOptions }) => compile(model, options),
  check: (model: Model, { point, tolerance }: { point: object | string; tolerance?: number }) =>
    check(model, point, { tolerance }),
  verify: (model: Model, { certificate, gap }: { certificate: string; gap?: number }) =>
    verify(model, certificate, { gap }),
  resultFile: (model: Model, { result, format }: { result: Result; format: ResultFormat }) =>
    encodeResult(loadedBy(model).model, result, format),
} satisfies Record<string, WorkerFunction>;
