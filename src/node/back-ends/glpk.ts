import {
  withoutResult,
  type BackEnd,
  type BackEndAnswer,
  type BackEndSettings,
} from "../../milp/back-end.js";
import { writeMps } from "../../milp/writers/mps.js";
import { valueAt } from "../../model/affine.js";
import {
  boundWithin,
  loadInstalled,
  MODEL_FILE,
  numberGiven,
  refusalIn,
  type FinishedRun,
} from "./installed.js";
import { secondsLeft } from "../../embedded/stopping.js";

const SOLUTION_FILE = "solution.txt";
/** Its limit is in whole seconds, and is kept in milliseconds in a 32-bit integer. */
const MOST_SECONDS = 2_000_000;
/** A line of the search's log: `+ 61: mip = 5.6e+01 >= 5.2e+01 7.1% (14; 3)`. */
const PROGRESS = /^\+.* >= +(.+?) .*\((\d+); (\d+)\)$/gm;

export function loadGlpk(): Promise<BackEnd> {
  return loadInstalled({
    title: "GLPK",
    command: "glpsol",
    installer: "`apt install glpk-utils` or `brew install glpk`",
    probe: ["--version"],
    prepare: (milp, settings) => ({
      files: { [MODEL_FILE]: writeMps(milp) },
      args: () => argumentsFor(settings),
      read,
    }),
  });
}

/** The command has no flags for its tolerances. */
function argumentsFor(settings: BackEndSettings): string[] {
  const seconds = Math.ceil(secondsLeft(settings));
  return [
    ...["--freemps", MODEL_FILE, "--write", SOLUTION_FILE, "--mipgap", String(settings.gap)],
    ...(seconds <= MOST_SECONDS ? ["--tmlim", String(seconds)] : []),
    ...(settings.careful ? ["--nopresol", "--nointopt"] : []),
    ...Object.entries(settings.options).flatMap(([name, value]) =>
      String(value) === "true" ? [`--${name}`] : [`--${name}`, String(value)],
    ),
  ];
}

/**
 * The solution has a line `s mip ROWS COLUMNS STATUS …` and lines `j COLUMN VALUE`, or for an LP
 * `s bas ROWS COLUMNS PRIMAL DUAL …` and `j COLUMN STATE VALUE DUAL`. Why it is not optimal is said
 * only in the log.
 */
async function read(run: FinishedRun): Promise<BackEndAnswer | undefined> {
  const { milp, settings, log, file } = run;
  const lines = (await file(SOLUTION_FILE)).toString().split(/\r?\n/);
  const summary = lines.find((line) => line.startsWith("s "))?.split(" ");
  if (!summary || !lines.includes("e o f")) return refusalIn(run, /^(Invalid|No|Only one) /);
  const [, kind, , , primal, dual] = summary;
  const progress = [...log.matchAll(PROGRESS)].at(-1);
  const nodes = progress ? Number(progress[2]) + Number(progress[3]) : 0;
  const logged = Number.isFinite(Number(progress?.[1])) ? Number(progress![1]) : -Infinity;

  const values = lines
    .filter((line) => line.startsWith("j "))
    .map((line) => Number(line.split(" ")[kind === "mip" ? 2 : 3]));
  const point = primal === "o" || primal === "f" ? values : undefined;
  const isProven = primal === "o" || dual === "f";
  if (point && (isProven || log.includes("MIP GAP TOLERANCE REACHED"))) {
    const gap = numberGiven(settings, /^mipgap$/) ?? settings.gap;
    const value = valueAt(milp.objective, point);
    const bound = isProven ? value : Math.max(boundWithin({ gap, absoluteGap: 0 }, value), logged);
    return { status: "optimal", point, bound, nodes };
  }
  if (log.includes("TIME LIMIT EXCEEDED")) return { status: "limit", point, bound: logged, nodes };
  if (/NO (PRIMAL |INTEGER )?FEASIBLE SOLUTION/.test(log)) {
    return { ...withoutResult("infeasible"), nodes };
  }
  return /NO DUAL FEASIBLE|UNBOUNDED/.test(log) ? withoutResult("no-optimum") : undefined;
}
