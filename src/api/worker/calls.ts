// The calls that have an answer even when their worker is ended.
import { OUT_OF_TIME_CODE } from "../../load/time-limit.js";
import type { CompareOptions, SolveOptions } from "../../solve/options.js";
import type { Comparison, Result } from "../../solve/result.js";
import { QlacError } from "../error.js";
import type { RemoteModel } from "./remote-model.js";

/** A solve that is this far past its time limit is aborted, whatever it is doing. */
const OVERRUN_MILLISECONDS = 1500;
/** `setTimeout` fires at once if it is asked to wait longer than this. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** A worker that had to load the model again may have run out of time for that. */
export function ranOutOfTime(failure: unknown): boolean {
  return (
    failure instanceof QlacError &&
    failure.diagnostics.some(({ code }) => code === OUT_OF_TIME_CODE)
  );
}

export async function solveIn(model: RemoteModel, options: SolveOptions): Promise<Result> {
  const { signal, timeLimit = Infinity, all, maxSolutions, best, certificate } = options;
  const started = performance.now();
  const whenStopped = ({ stats, diagnostics = [], ...found }: Partial<Result>): Result => {
    const asksForMore = all || maxSolutions !== undefined || best !== undefined || certificate;
    const solvesSystem = found.values && found.objective === undefined && !asksForMore;
    const seconds = (performance.now() - started) / 1000;
    const status = solvesSystem ? "feasible" : "limit";
    return { status, ...found, stats: { nodes: stats?.nodes ?? 0, seconds }, diagnostics };
  };

  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  const patience = 1000 * timeLimit + OVERRUN_MILLISECONDS;
  const timer = patience <= LONGEST_TIMEOUT ? setTimeout(stop, patience) : undefined;
  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  try {
    return await model.call("solve", { ...options, signal: stopper.signal }, whenStopped);
  } catch (failure) {
    if (ranOutOfTime(failure)) return whenStopped({});
    throw failure;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
  }
}

export async function compareIn(model: RemoteModel, options: CompareOptions): Promise<Comparison> {
  const none = { agree: true, runs: [], disagreements: [] };
  try {
    return await model.call<Comparison>("compare", { ...options }, (soFar) => ({
      ...none,
      ...soFar,
    }));
  } catch (failure) {
    if (ranOutOfTime(failure)) return none;
    throw failure;
  }
}
