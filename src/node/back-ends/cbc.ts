import {
  tolerancesOf,
  withoutResult,
  type BackEnd,
  type BackEndAnswer,
  type BackEndSettings,
} from "../../milp/back-end.js";
import { secondsLeft } from "../../embedded/stopping.js";
import type { Milp } from "../../milp/milp.js";
import { writeMps } from "../../milp/writers/mps.js";
import { namesOf } from "../../milp/writers/names.js";
import { valueAt } from "../../model/affine.js";
import {
  boundWithin,
  loadInstalled,
  MODEL_FILE,
  numberGiven,
  refusalIn,
  type FinishedRun,
} from "./installed.js";

/** The text solution has the status but only eight digits; the binary one has whole doubles. */
const TEXT_FILE = "solution.txt";
const BINARY_FILE = "solution.bin";
const START_FILE = "start.txt";

export function loadCbc(): Promise<BackEnd> {
  return loadInstalled({
    title: "CBC",
    command: "cbc",
    installer: "`apt install coinor-cbc` or `brew install cbc`",
    probe: ["-quit"],
    prepare: (milp, settings) => {
      const start = startText(milp, settings);
      return {
        files: { [MODEL_FILE]: writeMps(milp), [START_FILE]: start },
        args: () => argumentsFor(settings, start !== ""),
        read,
      };
    },
  });
}

function startText(milp: Milp, { start }: BackEndSettings): string {
  if (!start) return "";
  const line = (name: string, j: number): string =>
    milp.columns[j].integer ? `${j} ${name} ${start[j]}\n` : "";
  return namesOf(milp).columns.map(line).join("");
}

function argumentsFor(settings: BackEndSettings, hasStart: boolean): string[] {
  const { gap, absoluteGap, careful, deadline, threads } = settings;
  const { primal, dual } = tolerancesOf(settings);
  const options = {
    ratioGap: gap,
    allowableGap: absoluteGap,
    // By default a better solution must be better by 1e-5, which is more than the gap.
    increment: absoluteGap / 10,
    integerTolerance: primal,
    primalTolerance: primal,
    dualTolerance: dual,
    ...(deadline < Infinity && { timeMode: "elapsed", seconds: secondsLeft(settings) }),
    ...(careful && { preprocess: "off" }),
    ...(threads > 1 && { threads }),
    ...(hasStart && { mipStart: START_FILE }),
    ...settings.options,
  };
  const flags = Object.entries(options).flatMap(([name, value]) => [`-${name}`, String(value)]);
  return [MODEL_FILE, ...flags, "-solve", "-saveSolution", BINARY_FILE, "-solution", TEXT_FILE];
}

/** CBC 2.10 prints its bound to three decimals, and later versions to six digits. */
export function boundInCbcLog(log: string): number {
  const logged = Number(/^Lower bound:\s+(\S+)/m.exec(log)?.[1]);
  return Number.isFinite(logged) ? logged - Math.max(5e-4, 5e-6 * Math.abs(logged)) : -Infinity;
}

/** Two counts, the objective, a value and a dual for each row, and then the columns' values. */
function pointIn(bytes: Buffer, columnCount: number): Float64Array | undefined {
  if (bytes.length < 16) return undefined;
  const start = bytes.byteOffset + 16 + 16 * bytes.readInt32LE(0);
  const end = start + 8 * columnCount;
  if (end > bytes.byteOffset + bytes.length) return undefined;
  return new Float64Array(bytes.buffer.slice(start, end));
}

async function read(run: FinishedRun): Promise<BackEndAnswer | undefined> {
  const { milp, settings, log, file } = run;
  const refusal = refusalIn(
    run,
    /^No match for|^Short match|is illegal for|valid range is|Possible options/,
  );
  if (refusal) return refusal;
  const [verdict] = (await file(TEXT_FILE)).toString().split("\n", 1);
  const nodes = Number(/^Enumerated nodes:\s+(\d+)/m.exec(log)?.[1] ?? 0);
  if (/^(Integer )?infeasible/i.test(verdict)) return { ...withoutResult("infeasible"), nodes };
  if (/^(Integer )?unbounded/i.test(verdict)) return withoutResult("no-optimum");

  const point = pointIn(await file(BINARY_FILE), milp.columns.length);
  if (point && verdict.startsWith("Optimal")) {
    const gap = numberGiven(settings, /^ratio/i) ?? settings.gap;
    const absoluteGap = numberGiven(settings, /^allow/i) ?? settings.absoluteGap;
    const value = valueAt(milp.objective, point);
    const bound = verdict.includes("within gap")
      ? Math.max(boundWithin({ gap, absoluteGap }, value), boundInCbcLog(log))
      : value;
    return { status: "optimal", point, bound, nodes };
  }
  if (!/^Stopped on (time|iterations|ctrl-c)/.test(verdict)) return undefined;
  return {
    status: "limit",
    point: verdict.includes("no integer solution") ? undefined : point,
    bound: boundInCbcLog(log),
    nodes,
  };
}
