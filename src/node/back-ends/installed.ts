// An installed solver is a child process, started without a shell, in a folder of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cutoffFor } from "../../dnf/outcome.js";
import {
  withoutResult,
  type BackEnd,
  type BackEndAnswer,
  type BackEndSettings,
} from "../../milp/back-end.js";
import type { Milp } from "../../milp/milp.js";
import { writeMps } from "../../milp/writers/mps.js";
import { valueAt } from "../../model/affine.js";
import { fail } from "../../syntax/diagnostic.js";
import { whenOverdue } from "../../embedded/stopping.js";

export const MODEL_FILE = "model.mps";

/** First past the deadline, and then again past the interrupt that asks for the best point. */
const GRACE_MILLISECONDS = 1000;
/** What is read from a log stands at its end. */
const KEPT_LOG_CHARACTERS = 16_384;

interface Installed {
  readonly title: string;
  readonly command: string;
  readonly packages: { readonly apt: string; readonly brew: string };
  /** Arguments with which it exits at once. */
  readonly probe: readonly string[];
  argumentsFor(settings: BackEndSettings, milp: Milp): string[];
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

/** An optimum that is proven only to within the gap has its bound that far below. */
export function optimumAt(
  { milp, settings }: FinishedRun,
  point: ArrayLike<number>,
  { nodes, withinGap }: { nodes: number; withinGap: boolean },
): BackEndAnswer {
  const value = valueAt(milp.objective, point);
  const bound = withinGap ? cutoffFor(value, settings.gap) : value;
  return { status: "optimal", point, bound, nodes };
}

export async function loadInstalled(solver: Installed): Promise<BackEnd> {
  const { title, command, packages, probe } = solver;
  await once(spawn(command, probe, { stdio: "ignore" }), "close").catch(() =>
    fail(
      "missing-solver",
      `${title} is not installed: there is no program \`${command}\` to run on the PATH`,
      undefined,
      `install it with \`apt install ${packages.apt}\` or \`brew install ${packages.brew}\`, ` +
        "or use --solver highs, which is built in",
    ),
  );
  return {
    title,
    solve: (milp, settings) =>
      solveInFolder(solver, milp, settings).catch((failure: NodeJS.ErrnoException) => {
        if (!failure.syscall) throw failure;
        return withoutResult("failed", failure.message);
      }),
  };
}

async function solveInFolder(
  solver: Installed,
  milp: Milp,
  settings: BackEndSettings,
): Promise<BackEndAnswer> {
  const folder = await mkdtemp(join(tmpdir(), "qlac-"));
  try {
    await writeFile(join(folder, MODEL_FILE), writeMps(milp));
    const { log, wasStopped } = await run(
      solver,
      solver.argumentsFor(settings, milp),
      folder,
      settings,
    );
    const file = (name: string): Promise<Buffer> =>
      readFile(join(folder, name)).catch(() => Buffer.alloc(0));
    const answer = await solver.read({ milp, settings, log, file });
    // A solver that is cut short may call the part it had searched infeasible, or solved.
    const wasCutShort = wasStopped || performance.now() >= settings.deadline;
    if (wasCutShort && answer?.status !== "limit") {
      return { ...withoutResult("limit"), point: answer?.point, nodes: answer?.nodes ?? 0 };
    }
    return answer ?? withoutResult("failed", log.trim().split("\n").at(-1));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function run(
  { command }: Installed,
  args: readonly string[],
  cwd: string,
  settings: BackEndSettings,
): Promise<{ log: string; wasStopped: boolean }> {
  const child = spawn(command, args, { cwd, stdio: ["ignore", "pipe", "pipe"] });
  let log = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream
      .setEncoding("utf8")
      .on("data", (text) => (log = (log + text).slice(-KEPT_LOG_CHARACTERS)));
  }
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
