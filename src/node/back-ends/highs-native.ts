import { withoutResult, type BackEnd, type BackEndAnswer } from "../../milp/back-end.js";
import { writeMps } from "../../milp/writers/mps.js";
import { namesOf } from "../../milp/writers/names.js";
import { portable } from "../../milp/writers/portable.js";
import { valueAt } from "../../model/affine.js";
import { highsOptions } from "../../embedded/highs-options.js";
import {
  loadInstalled,
  MODEL_FILE,
  optionLines,
  pointByName,
  refusalIn,
  type FinishedRun,
} from "./installed.js";
import { secondsLeft } from "../../embedded/stopping.js";

const OPTIONS_FILE = "options.txt";
const START_FILE = "start.txt";
const SOLUTION_FILE = "solution.txt";

export function loadNativeHighs(): Promise<BackEnd> {
  return loadInstalled({
    title: "HiGHS",
    command: "highs",
    installer: "`conda install -c conda-forge highs` or `brew install highs`",
    probe: ["--version"],
    prepare: (milp, settings) => {
      const { start, threads, options } = settings;
      const names = namesOf(portable(milp)).columns;
      const files = {
        [MODEL_FILE]: writeMps(milp),
        [OPTIONS_FILE]: optionLines({
          ...highsOptions(settings, secondsLeft(settings)),
          threads,
          ...(threads > 1 && { parallel: "on" }),
          ...options,
        }),
        ...(start && { [START_FILE]: startText(start, names) }),
      };
      const args = (): string[] => [
        ...["--options_file", OPTIONS_FILE, "--solution_file", SOLUTION_FILE],
        ...(start ? ["--read_solution_file", START_FILE] : []),
        MODEL_FILE,
      ];
      return { files, args, read: (run) => read(run, names) };
    },
  });
}

/** In the form of its own solutions. It keeps the integers, and finds the rest by an LP. */
function startText(start: Float64Array, names: readonly string[]): string {
  const heading = "Model status\nUnknown\n\n# Primal solution values\nFeasible\nObjective 0\n";
  const lines = names.map((name, j) => `${name} ${start[j] || 0}\n`);
  return `${heading}# Columns ${names.length}\n${lines.join("")}`;
}

async function read(
  run: FinishedRun,
  names: readonly string[],
): Promise<BackEndAnswer | undefined> {
  const { log, file } = run;
  const lines = (await file(SOLUTION_FILE)).toString().split(/\r?\n/);
  if (lines[0] !== "Model status") return refusalIn(run, /^(ERROR|WARNING):.*option/i);
  const verdict = lines[1];
  const nodes = Number(/^ +Nodes +(\d+)$/m.exec(log)?.[1] ?? 0);
  if (verdict === "Infeasible") return { ...withoutResult("infeasible"), nodes };
  if (/unbounded/i.test(verdict)) return withoutResult("no-optimum");
  if (/^(Unknown|Solve error)$/.test(verdict)) return { ...withoutResult("undecided"), nodes };

  const first = lines.indexOf(`# Columns ${names.length}`) + 1;
  const isWhole = lines.includes("Feasible") && first > 0 && lines.length > first + names.length;
  const point = isWhole ? pointByName(lines.slice(first, first + names.length), names) : undefined;
  // The log has twelve digits of it.
  const logged = Number(/^ +Dual bound +(\S+)/m.exec(log)?.[1]);
  const bound = Number.isFinite(logged) ? logged - 1e-11 * Math.abs(logged) : -Infinity;
  if (verdict === "Optimal" && point) {
    // An LP has no such line.
    const proven = bound > -Infinity ? bound : valueAt(run.milp.objective, point);
    return { status: "optimal", point, bound: proven, nodes };
  }
  const isLimit = /limit|interrupt|target/i.test(verdict);
  return isLimit ? { status: "limit", point, bound, nodes } : withoutResult("failed", verdict);
}
