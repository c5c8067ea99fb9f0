import { preferringNearPoints } from "../dnf/near-point.js";
import { inEvenUnits } from "../dnf/units.js";
import type { BackEnd } from "../milp/back-end.js";
import { BACK_END_NAMES, type BackEndName } from "../milp/options.js";
import { isLeftToSolver, withNativeDefaults } from "../native/options.js";
import type { WorkerHost } from "../native/threads/messages.js";
import type { NodeEvent } from "../native/core/node.js";
import type { ProgramSolver } from "./answer.js";
import { solveTargetOf, type SolveOptions } from "./options.js";

/** What solving needs from the platform. */
export interface Host {
  loadBackEnd(name: BackEndName): Promise<BackEnd>;
  /** Left out where a search has one thread. */
  readonly workers?: WorkerHost;
  /** With it, a solve is exact, and writes its certificate here, piece by piece. */
  readonly writeCertificate?: (text: string) => void;
  /** Is told what became of each node of a native search. */
  readonly onNode?: (event: NodeEvent) => void;
}

/** Loads only the code of the chosen target, and does so before the clock starts. */
export async function loadTarget(options: SolveOptions, host: Host): Promise<ProgramSolver> {
  const solve = await loadSolver(options, host);
  // A picture of the tree shows the model's own coordinates.
  return host.onNode ? solve : inEvenUnits(preferringNearPoints(solve));
}

async function loadSolver(options: SolveOptions, host: Host): Promise<ProgramSolver> {
  if (solveTargetOf(options) === "milp") {
    const { solveMilp } = await import("../milp/solve.js");
    const backEnd = await host.loadBackEnd(options.solver ?? BACK_END_NAMES[0]);
    const { strengthened } = await import("../presolve/strengthen.js");
    const isAsWritten = options.presolve === false || options.formulation === "indicator";
    return (program, control) =>
      solveMilp(isAsWritten ? program : strengthened(program), options, backEnd, control);
  }
  const parts = withNativeDefaults(options);
  if (options.method === "convexify") {
    const { convexify } = await import("../native/convexify/solve.js");
    return convexify;
  }
  const { solveNative } = await import("../native/solve.js");
  const { workers, onNode } = host;
  // The paper's parts and a picture of the tree are about the model as it was written.
  const mayReduce = isLeftToSolver(parts) && !onNode && options.presolve !== false;
  const search: ProgramSolver = (program, control) =>
    solveNative(program, parts, control, { workers, onNode, restarts: mayReduce });
  return mayReduce ? (await import("../presolve/solve.js")).withPresolve(search) : search;
}
