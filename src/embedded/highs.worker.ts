import highsPackage, { type CallbackEvent, type Model, type OptionValue } from "highs";
import { optionRefused, withoutResult, type BackEndAnswer } from "../milp/back-end.js";
import { highsOptions } from "./highs-options.js";
import type { Job } from "./job.js";
import { send, serve } from "./serve.js";

const SECONDS_BETWEEN_REPORTS = 0.1;
const FEASIBLE_SOLUTION = 2;

// The package's types describe its CommonJS build, where the loader is one `default` deeper.
const loadHighs = highsPackage as unknown as typeof highsPackage.default;

type Highs = Awaited<ReturnType<typeof loadHighs>>;

function statusOf(code: number, { modelStatus }: Highs["constants"]): BackEndAnswer["status"] {
  const statuses = new Map<number, BackEndAnswer["status"]>([
    [modelStatus.optimal, "optimal"],
    [modelStatus.infeasible, "infeasible"],
    [modelStatus.unboundedOrInfeasible, "no-optimum"],
    [modelStatus.unbounded, "no-optimum"],
    [modelStatus.unknown, "undecided"],
    [modelStatus.timeLimit, "limit"],
    [modelStatus.iterationLimit, "limit"],
    [modelStatus.solutionLimit, "limit"],
    [modelStatus.objectiveTarget, "limit"],
  ]);
  return statuses.get(code) ?? "failed";
}

function optionsFor(job: Job): Record<string, OptionValue> {
  return {
    // Progress comes through the log's callback, which is called only when there is a log.
    output_flag: true,
    log_to_console: false,
    mip_min_logging_interval: SECONDS_BETWEEN_REPORTS,
    ...highsOptions(job, job.seconds),
  };
}

/** A value from the command line is a text, whatever the option's type. */
function takesOption(model: Model, name: string, value: OptionValue): boolean {
  try {
    const type = typeof model.options.get(name);
    const isText = typeof value === "string" && type !== "string";
    model.options.set({ [name]: isText ? JSON.parse(value) : value });
    return true;
  } catch {
    return false;
  }
}

function reportProgress({ data }: CallbackEvent): undefined {
  const news = {
    nodes: Number(data.mip_node_count ?? 0),
    bound: data.mip_dual_bound ?? -Infinity,
    ...(data.mip_solution && { point: data.mip_solution }),
  };
  send({ kind: "interim", news, best: data.mip_primal_bound ?? Infinity });
}

function run(model: Model, job: Job, constants: Highs["constants"]): BackEndAnswer {
  const { cost, rowLower, starts, indices, coefficients, integer } = job;
  const size = { numCols: cost.length, numRows: rowLower.length };
  const hasIntegers = integer.includes(1);
  model.options.set(optionsFor(job));
  for (const [name, value] of Object.entries(job.options)) {
    if (!takesOption(model, name, value)) return optionRefused(`${name}=${value}`);
  }
  model.passModel({
    ...size,
    offset: job.constant,
    colCost: cost,
    colLower: job.lower,
    colUpper: job.upper,
    rowLower,
    rowUpper: job.rowUpper,
    matrix: { format: "csr", ...size, starts, indices, values: coefficients },
    ...(hasIntegers && { integrality: integer }),
  });
  const { start } = job;
  if (start && hasIntegers) {
    const known = [...start.keys()].filter((j) => !Number.isNaN(start[j]));
    model.setSolution({ indices: known, values: known.map((j) => start[j]) });
  }
  const code = model.run({
    [constants.callbackType.mipImprovingSolution]: reportProgress,
    [constants.callbackType.mipLogging]: reportProgress,
  }).modelStatus;

  const status = statusOf(code, constants);
  const read = (name: string): number => Number(model.info.get(name));
  const hasPoint = status === "optimal" || read("primal_solution_status") === FEASIBLE_SOLUTION;
  let bound = -Infinity;
  if (hasIntegers && (status === "optimal" || status === "limit")) bound = read("mip_dual_bound");
  else if (status === "optimal") bound = model.getObjectiveValue();
  return {
    status,
    point: hasPoint ? model.getSolution().colValue : undefined,
    bound,
    nodes: hasIntegers ? Math.max(0, read("mip_node_count")) : 0,
    complaint: status === "failed" ? `model status ${code}` : undefined,
  };
}

// WebAssembly is compiled on first use. A small knapsack moves most of that into the start-up.
const WARM_UP = `Maximize 9 a + 11 b + 13 c + 15 d + x
Subject To
 6 a + 7 b + 9 c + 11 d + 2 x <= 20
 8 a + 5 b + 7 c + 4 d - x <= 14
Binaries a b c d
End`;

function start(highs: Highs): void {
  highs.solve(WARM_UP, { output_flag: false });
  serve((job) => {
    const model = highs.createModel();
    try {
      return run(model, job, highs.constants);
    } catch (failure) {
      // It ends a run with an error when its own check of its answer fails.
      const isOfRun = failure instanceof highs.errors.HighsError && failure.operation === "run";
      if (isOfRun) return withoutResult("undecided");
      throw failure;
    } finally {
      model.dispose();
    }
  });
}

// Some bundlers allow a worker no top-level await, and a browser tells its parent of no rejection.
loadHighs()
  .then(start)
  .catch((failure: unknown) =>
    setTimeout(() => {
      throw failure;
    }),
  );
