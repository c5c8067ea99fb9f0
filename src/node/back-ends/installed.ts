// An installed solver is a child process, started without a shell, in a folder of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeDeadline } from "../../convex/deadline.js";
import {
  optionRefused,
  withoutResult,
  type BackEnd,
  type BackEndAnswer,
  type BackEndSettings,
} from "../../milp/back-end.js";
import type { Milp } from "../../milp/milp.js";
import type { SolverOptions } from "../../milp/options.js";
import { fail } from "../../syntax/diagnostic.js";
import { whenOverdue } from "../../embedded/stopping.js";
import { cannotWrite } from "../write-file.js";

export const MODEL_FILE = "model.mps";

/** First past the deadline, and then again past the interrupt that asks for the best point. */
const GRACE_MILLISECONDS = 500;
/** What is read from a log stands at its start or at its end. */
const KEPT_LOG_CHARACTERS = 16_384;

interface Installed {
  readonly title: string;
  readonly command: string;
  /** Completes "install it with …". */
  readonly installer: string;
  /** Arguments with which it prints its version, and exits. */
  readonly probe: readonly string[];
  prepare(milp: Milp, settings: BackEndSettings): Call;
}

/** One run of the program. */
interface Call {
  /** The text of each file that it reads, by name. */
  readonly files: Readonly<Record<string, string>>;
  /** Is asked after the files are written, so that the time that is left is known. */
  args(): readonly string[];
  readonly environment?: Readonly<Record<string, string>>;
  /** Gives nothing when the solver left no answer. */
  read(run: FinishedRun): Promise<BackEndAnswer | undefined>;
}

export interface FinishedRun {
  readonly milp: Milp;
  readonly settings: BackEndSettings;
  readonly log: string;
  /** A file that the solver wrote; empty if it did not. */
  file(name: string): Promise<Buffer>;
}

/** The lines `NAME = VALUE` in which HiGHS and SCIP take their options. */
export function optionLines(options: SolverOptions): string {
  return Object.entries(options)
    .map(([name, value]) => `${name} = ${value}\n`)
    .join("");
}

/** The first line of the log that complains of an option, if the user gave any. */
export function refusalIn(
  { log, settings }: FinishedRun,
  complaint: RegExp,
): BackEndAnswer | undefined {
  if (Object.keys(settings.options).length === 0) return undefined;
  const line = log.split("\n").find((each) => complaint.test(each));
  return line === undefined
    ? undefined
    : optionRefused(line.replace(/^.*?(ERROR|WARNING):/, "").trim());
}

/** The values that a file gives to named columns, in lines that start `NAME VALUE`; 0 for the rest. */
export function pointByName(lines: readonly string[], names: readonly string[]): number[] {
  const values = new Map(lines.map((line) => line.trim().split(/\s+/, 2) as [string, string]));
  return names.map((name) => Number(values.get(name) ?? 0));
}

/** The number that the user gave to the last option with such a name. */
export function numberGiven({ options }: BackEndSettings, name: RegExp): number | undefined {
  const given = Object.entries(options).findLast(([each]) => name.test(each));
  return given && Number(given[1]);
}

/** The least that the optimum can be, when a solver has stopped within its gaps of the point. */
export function boundWithin(
  { gap, absoluteGap }: Pick<BackEndSettings, "gap" | "absoluteGap">,
  value: number,
): number {
  // Some solvers take the gap as a share of the bound, which may be the larger of the two.
  const relative = value >= 0 ? gap * value : gap < 1 ? (-value * gap) / (1 - gap) : Infinity;
  return value - Math.max(absoluteGap, relative);
}

export async function loadInstalled(solver: Installed): Promise<BackEnd> {
  const { title, command, installer, probe } = solver;
  const child = spawn(command, probe, { stdio: ["ignore", "pipe", "ignore"] });
  let banner = "";
  child.stdout?.setEncoding("utf8").on("data", (text: string) => (banner += text));
  await once(child, "close").catch(() =>
    fail(
      "missing-solver",
      `${title} is not installed: there is no program \`${command}\` to run on the PATH`,
      undefined,
      `install it with ${installer}, or use --solver highs, which is built in`,
    ),
  );
  return {
    title,
    version: /\d+(\.\d+)+/.exec(banner)?.[0],
    solve: (milp, settings) =>
      solveInFolder(solver, milp, settings).catch((failure: NodeJS.ErrnoException) => {
        if (!failure.syscall) throw failure;
        return withoutResult("failed", failure.message);
      }),
  };
}

function noScratchSpace(failure: unknown): never {
  return cannotWrite(`the solver's files in ${tmpdir()}`, failure);
}

async function solveInFolder(
  solver: Installed,
  milp: Milp,
  settings: BackEndSettings,
): Promise<BackEndAnswer> {
  const folder = await mkdtemp(join(tmpdir(), "qlac-")).catch(noScratchSpace);
  try {
    const call = beforeDeadline(settings.deadline, () => solver.prepare(milp, settings));
    if (!call) return withoutResult("limit");
    for (const [name, text] of Object.entries(call.files))
      await writeFile(join(folder, name), text).catch(noScratchSpace);
    const { log, wasStopped } = await run(solver, call, folder, settings);
    const file = (name: string): Promise<Buffer> =>
      readFile(join(folder, name)).catch(() => Buffer.alloc(0));
    const answer = await call.read({ milp, settings, log, file });
    // A solver that is cut short may call the part it had searched infeasible, or solved.
    const wasCutShort = wasStopped || performance.now() >= settings.deadline;
    if (wasCutShort && answer?.status !== "limit" && !answer?.refusesOption) {
      return { ...withoutResult("limit"), point: answer?.point, nodes: answer?.nodes ?? 0 };
    }
    return answer ?? withoutResult("failed", log.trim().split("\n").at(-1));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function run(
  { command }: Installed,
  call: Call,
  cwd: string,
  settings: BackEndSettings,
): Promise<{ log: string; wasStopped: boolean }> {
  // The linear algebra inside SCIP and Ipopt would otherwise take every core.
  const env = { ...process.env, OMP_NUM_THREADS: String(settings.threads), ...call.environment };
  const child = spawn(command, call.args(), { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  let log = "";
  const keep = (text: string): void => {
    log += text;
    if (log.length <= 2 * KEPT_LOG_CHARACTERS) return;
    log = log.slice(0, KEPT_LOG_CHARACTERS) + log.slice(-KEPT_LOG_CHARACTERS);
  };
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", keep);
  let killer: NodeJS.Timeout | undefined;
  const callOff = whenOverdue(settings, GRACE_MILLISECONDS, () => {
    child.kill("SIGINT");
    killer ??= setTimeout(() => child.kill("SIGKILL"), GRACE_MILLISECONDS);
  });
  const cleanUp = (): void => {
    child.kill("SIGKILL");
    rmSync(cwd, { recursive: true, force: true });
  };
  process.once("exit", cleanUp);
  try {
    await once(child, "close");
    return { log, wasStopped: killer !== undefined };
  } finally {
    process.off("exit", cleanUp);
    callOff();
    clearTimeout(killer);
  }
}
