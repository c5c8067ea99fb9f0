import {
  withoutResult,
  type BackEnd,
  type BackEndAnswer,
  type BackEndSettings,
} from "../../milp/back-end.js";
import { loadInstalled, MODEL_FILE, optimumAt, type FinishedRun } from "./installed.js";
import { secondsLeft } from "../../embedded/stopping.js";

/** The text solution has the status but only eight digits; the binary one has whole doubles. */
const TEXT_FILE = "solution.txt";
const BINARY_FILE = "solution.bin";
const LEAST_TOLERANCE = 1e-9;
const DEFAULT_TOLERANCE = 1e-7;
/** The log gives the bound to three decimals. */
const LOGGED_BOUND_ERROR = 5e-4;

export function loadCbc(): Promise<BackEnd> {
  return loadInstalled({
    title: "CBC",
    command: "cbc",
    packages: { apt: "coinor-cbc", brew: "cbc" },
    probe: ["-quit"],
    argumentsFor,
    read,
  });
}

function argumentsFor(settings: BackEndSettings): string[] {
  const { tolerance, gap, careful, deadline } = settings;
  const wanted = careful ? 0 : Math.min(tolerance, DEFAULT_TOLERANCE);
  const options = {
    ratioGap: gap,
    allowableGap: gap,
    // By default a better solution must be better by 1e-5, which is more than the gap.
    increment: gap / 10,
    integerTolerance: Math.max(wanted, LEAST_TOLERANCE),
    primalTolerance: Math.max(wanted, LEAST_TOLERANCE),
    ...(deadline < Infinity && { timeMode: "elapsed", seconds: secondsLeft(settings) }),
    ...(careful && { preprocess: "off" }),
  };
  const flags = Object.entries(options).flatMap(([name, value]) => [`-${name}`, String(value)]);
  return [MODEL_FILE, ...flags, "-solve", "-saveSolution", BINARY_FILE, "-solution", TEXT_FILE];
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
  const { milp, log, file } = run;
  const [verdict] = (await file(TEXT_FILE)).toString().split("\n", 1);
  const nodes = Number(/^Enumerated nodes:\s+(\d+)/m.exec(log)?.[1] ?? 0);
  if (/^(Integer )?infeasible/i.test(verdict)) return { ...withoutResult("infeasible"), nodes };
  if (/^(Integer )?unbounded/i.test(verdict)) return withoutResult("no-optimum");

  const point = pointIn(await file(BINARY_FILE), milp.columns.length);
  if (point && verdict.startsWith("Optimal")) {
    return optimumAt(run, point, { nodes, withinGap: verdict.includes("within gap") });
  }
  if (!/^Stopped on (time|iterations|ctrl-c)/.test(verdict)) return undefined;
  const logged = Number(/^Lower bound:\s+(\S+)/m.exec(log)?.[1]);
  return {
    status: "limit",
    point: verdict.includes("no integer solution") ? undefined : point,
    bound: Number.isFinite(logged) ? logged - LOGGED_BOUND_ERROR : -Infinity,
    nodes,
  };
}
