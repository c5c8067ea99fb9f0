import { existsSync } from "node:fs";
import { packagePath } from "../node/package-path.js";
import { DiagnosticError } from "../syntax/diagnostic.js";
import { freshCertificate, verificationIn, verifyFlags } from "./certificates.js";
import { describeEnvironment, installedSolverVersion } from "./environment.js";
import { Fingerprints } from "./fingerprint.js";
import { runLimited, type Ending } from "./limited-process.js";
import type { Site } from "./plan.js";
import { answerSchema, FORMAT, jsonOrNothing, type Run, type RunRecord } from "./record.js";

/** A solver gets this long past its limit to load the model and to print its best point. */
export const hardTimeLimit = (timeLimit: number): number => 1.1 * timeLimit + 10;

const qlac = (command: string): string[] => [
  process.execPath,
  packagePath("dist", "qlac.js"),
  command,
];

function modelWords({ model, data, param }: Run["instance"]): string[] {
  return [
    model.startsWith("-") ? `./${model}` : model,
    ...data.flatMap((file) => ["--data", file]),
    ...param.flatMap((value) => ["--param", value]),
  ];
}

function commandFor({ instance, method }: Run, timeLimit: number, certificate?: string): string[] {
  return [
    ...(method.command ?? qlac("solve")),
    ...modelWords(instance),
    ...method.flags,
    ...(certificate ? ["--certificate", certificate] : []),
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
  const { instance, method } = run;
  const limits = {
    seconds: hardTimeLimit(timeLimit),
    megabytes: method.memoryLimit,
    cwd: folder,
    signal,
  };
  const certificate = method.certify ? freshCertificate(run, store) : undefined;
  const ending = await runLimited(commandFor(run, timeLimit, certificate), limits);
  const check =
    certificate && existsSync(certificate) && !signal.aborted
      ? await runLimited(
          [...qlac("verify"), ...modelWords(instance), certificate, ...verifyFlags(method.flags)],
          limits,
        )
      : undefined;
  if (signal.aborted || !filesAreAsPlanned(run, folder)) return undefined;
  const record: RunRecord = {
    format: FORMAT,
    ...run,
    method: { ...run.method, timeLimit },
    ...verdictOn(ending),
    ...(check && { verification: verificationIn(check) }),
    wallSeconds: ending.wallSeconds,
    peakMegabytes: ending.peakMegabytes,
    startedAt,
    ...describeEnvironment(await installedSolverVersion(method)),
  };
  store.save(record);
  return record;
}
