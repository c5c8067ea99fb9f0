import {
  tolerancesOf,
  withoutResult,
  type BackEnd,
  type BackEndAnswer,
  type BackEndSettings,
} from "../../milp/back-end.js";
import { hasNorm } from "../../milp/expression.js";
import type { Milp } from "../../milp/milp.js";
import type { SolverOptions } from "../../milp/options.js";
import { writeMps } from "../../milp/writers/mps.js";
import { namesOf } from "../../milp/writers/names.js";
import { writeNl, type NlFile } from "../../milp/writers/nl.js";
import { portable } from "../../milp/writers/portable.js";
import {
  loadInstalled,
  MODEL_FILE,
  optionLines,
  pointByName,
  refusalIn,
  type FinishedRun,
} from "./installed.js";
import { secondsLeft } from "../../embedded/stopping.js";

const OPTIONS_FILE = "options.set";
const START_FILE = "start.sol";
const SOLUTION_FILE = "solution.sol";
const INFINITE = 1e20;

export function loadScip(): Promise<BackEnd> {
  return loadInstalled({
    title: "SCIP",
    command: "scip",
    installer: "`conda install -c conda-forge scip` or `brew install scip`",
    probe: ["--version"],
    prepare: (milp, settings) => {
      const { start, threads } = settings;
      const model = modelOf(milp);
      const files = {
        ...model.files,
        [OPTIONS_FILE]: optionLines(optionsFor(milp, settings)),
        ...(start && { [START_FILE]: startText(start, model) }),
      };
      const commands = [
        `read ${Object.keys(model.files)[0]}`,
        ...(start ? [`read ${START_FILE}`] : []),
        threads > 1 ? "concurrentopt" : "optimize",
        `write solution ${SOLUTION_FILE} quit`,
      ];
      return {
        files,
        args: () => ["-s", OPTIONS_FILE, "-c", commands.join(" ")],
        environment: { OMP_NUM_THREADS: "1" },
        read: (run) => read(run, model),
      };
    },
  });
}

interface ScipModel extends Omit<NlFile, "text"> {
  /** The model comes first. */
  readonly files: Readonly<Record<string, string>>;
}

function modelOf(milp: Milp): ScipModel {
  if (milp.rows.some(({ nonlinear }) => nonlinear)) {
    const { text, ...layout } = writeNl(milp);
    // SCIP takes the names of a .nl file's columns from the file beside it.
    return { ...layout, files: { "model.nl": text, "model.col": `${layout.names.join("\n")}\n` } };
  }
  return {
    files: { [MODEL_FILE]: writeMps(milp) },
    order: [...milp.columns.keys()],
    names: namesOf(portable(milp)).columns.slice(0, milp.columns.length),
    pointAt: (values) => Float64Array.from(values),
  };
}

function optionsFor({ rows }: Milp, settings: BackEndSettings): SolverOptions {
  const { gap, absoluteGap, careful, deadline, threads, start } = settings;
  const { integer, dual } = tolerancesOf(settings);
  return {
    "limits/gap": gap,
    "limits/absgap": absoluteGap,
    "numerics/feastol": integer,
    "numerics/dualfeastol": dual,
    ...(deadline < Infinity && { "limits/time": Math.min(secondsLeft(settings), INFINITE) }),
    // It would multiply the squares under a root out, and then not see the cone.
    ...(rows.some(({ nonlinear }) => nonlinear && hasNorm(nonlinear)) && {
      "expr/pow/expandmaxexponent": 1,
    }),
    ...(careful && { "presolving/maxrounds": 0 }),
    ...(threads > 1 && { "parallel/minnthreads": threads, "parallel/maxnthreads": threads }),
    ...(start && { "heuristics/completesol/maxunknownrate": 1 }),
    ...settings.options,
  };
}

function startText(start: Float64Array, { order, names }: ScipModel): string {
  const lines = order.map(
    (j, k) => `${names[k]} ${Number.isFinite(start[j]) ? start[j] : "unknown"}\n`,
  );
  return lines.join("");
}

async function read(
  run: FinishedRun,
  { names, pointAt }: ScipModel,
): Promise<BackEndAnswer | undefined> {
  const { log, file } = run;
  const refusal = refusalIn(run, /(ERROR|WARNING): (unknown|invalid|syntax|.* parameter <)/i);
  if (refusal) return refusal;
  const [heading, second, ...values] = (await file(SOLUTION_FILE)).toString().split(/\r?\n/);
  const verdict = /^solution status: (.*)/.exec(heading)?.[1];
  if (!verdict) return undefined;
  const nodes = Number(/^Solving Nodes +: (\d+)/m.exec(log)?.[1] ?? 0);
  if (verdict === "infeasible") return { ...withoutResult("infeasible"), nodes };
  if (verdict.includes("unbounded")) return withoutResult("no-optimum");

  const point = second?.startsWith("objective value")
    ? pointAt(pointByName(values, names))
    : undefined;
  const logged = Number(/^Dual Bound +: (\S+)/m.exec(log)?.[1]);
  const bound = Math.abs(logged) < INFINITE ? logged : -Infinity;
  if (point && /^optimal|^gap limit/.test(verdict))
    return { status: "optimal", point, bound, nodes };
  const isLimit = /limit|interrupt|termination/.test(verdict);
  return isLimit ? { status: "limit", point, bound, nodes } : withoutResult("failed", verdict);
}
