import { packagePath } from "../node/package-path.js";
import { DiagnosticError } from "../syntax/diagnostic.js";
import { describeEnvironment } from "./environment.js";
import { Fingerprints } from "./fingerprint.js";
import { runLimited, type Ending } from "./limited-process.js";
import type { Site } from "./plan.js";
import { answerSchema, FORMAT, jsonOrNothing, type Run, type RunRecord } from "./record.js";

/** A solver gets this long past its limit to load the model and to print its best point. */
export const hardTimeLimit = (timeLimit: number): number => 1.1 * timeLimit + 10;

function commandFor({ instance, method }: Run, timeLimit: number): string[] {
  const { model, data, param } = instance;
  return [
    ...(method.command ?? [process.execPath, packagePath("dist", "qlac.js"), "solve"]),
    model.startsWith("-") ? `./${model}` : model,
    ...data.flatMap((file) => ["--data", file]),
    ...param.flatMap((value) => ["--param", value]),
    ...method.flags,
    ...["--time-limit", String(timeLimit), "--json"],
  ];
}

/** Another solver may print its log first, and its answer on the last line. */
function answerIn(stdout: string): RunRecord["answer"] {
  const text = stdout.trim();
  const printed = jsonOrNothing(text) ?? jsonOrNothing(text.slice(text.lastIndexOf("\n") + 1));
  return answerSchema.safeParse(printed).data;
}

function verdictOn(ending: Ending): Pick<RunRecord, "status" | "answer" | "message"> {
  if (ending.exceeded === "memory" || /heap out of memory/.test(ending.stderr)) {
    return { status: "memory", message: "stopped for lack of memory" };
  }
  const answer = answerIn(ending.stdout);
  if (answer) return { status: answer.status, answer };
  if (ending.exceeded === "time") return { status: "limit", message: "killed past its time limit" };
  const message = `ended with ${ending.exit} and no answer\n${ending.stderr}`.trim();
  return { status: "crashed", message };
}

function filesAreAsPlanned({ instance, method }: Run, folder: string): boolean {
  const fingerprints = new Fingerprints(folder);
  try {
    return (
      fingerprints.ofInstance(instance) === instance.hash &&
      fingerprints.ofMethod(method) === method.hash
    );
  } catch (failure) {
    if (failure instanceof DiagnosticError) return false;
    throw failure;
  }
}

/**
 * Makes one run in its own process and stores it. Nothing is stored if it was interrupted, or if
 * its files changed since the plan: the answer would then be filed under the wrong model.
 */
export async function executeRun(
  run: Run,
  { folder, store }: Site,
  signal: AbortSignal,
  timeLimit = run.method.timeLimit,
): Promise<RunRecord | undefined> {
  if (signal.aborted || !filesAreAsPlanned(run, folder)) return undefined;
  const startedAt = new Date().toISOString();
  const ending = await runLimited(commandFor(run, timeLimit), {
    seconds: hardTimeLimit(timeLimit),
    megabytes: run.method.memoryLimit,
    cwd: folder,
    signal,
  });
  if (signal.aborted || !filesAreAsPlanned(run, folder)) return undefined;
  const record: RunRecord = {
    format: FORMAT,
    ...run,
    method: { ...run.method, timeLimit },
    ...verdictOn(ending),
    wallSeconds: ending.wallSeconds,
    peakMegabytes: ending.peakMegabytes,
    startedAt,
    ...describeEnvironment(),
  };
  store.save(record);
  return record;
}
