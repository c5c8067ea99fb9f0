import { solveIn } from "../../api/worker/calls.js";
import type { ReportedDiagnostic, Result } from "../../solve/result.js";
import type { Verification } from "../../verify/verify.js";
import type { Project } from "../project/project.js";
import { diagnosticsOf, modelOf } from "./model.js";

export interface Proof {
  /** Those that it was checked against. */
  readonly files: Project["files"];
  readonly certificate?: string;
  /** Of the solve that made it, unless it came from a file. */
  readonly result?: Result;
  readonly verification?: Verification;
  readonly faults?: readonly ReportedDiagnostic[];
}

/** Checks the given certificate, or else makes one and checks that. */
export async function runProof(
  { files, settings: { timeLimit } }: Project,
  given: string | undefined,
  signal: AbortSignal,
  show: (proof: Proof) => void,
): Promise<void> {
  const model = modelOf(files);
  let proof: Proof = { files, certificate: given };
  const add = (news: Partial<Proof>): void => show((proof = { ...proof, ...news }));
  add({});
  try {
    if (given === undefined) {
      const result = await solveIn(model, { certificate: true, timeLimit, signal });
      add({ result, certificate: result.certificate, faults: result.diagnostics });
    }
    const { certificate } = proof;
    if (certificate === undefined) return;
    add({ verification: await model.call<Verification>("verify", { certificate, signal }) });
  } catch (failure) {
    if (!signal.aborted) add({ faults: diagnosticsOf(failure) });
  }
}
