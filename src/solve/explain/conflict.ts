import { lower } from "../../dnf/lower.js";
import { UNWATCHED, type Control, type Outcome } from "../../dnf/outcome.js";
import { presolve } from "../../dnf/presolve.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { constantForm } from "../../model/affine.js";
import type { Model } from "../../model/model.js";
import { DiagnosticError, note, type Diagnostic } from "../../syntax/diagnostic.js";
import type { Culprit, ProgramSolver } from "../answer.js";
import { membersOf, modelWith, type Member } from "./members.js";

// A model without its bounds can be far harder than the whole, or beyond deciding, so each trial
// has a time of its own: this many times that of the whole model, and at least this many ms.
const TRIAL_FACTOR = 20;
const SHORTEST_TRIAL = 5000;

interface Explanation {
  readonly conflict?: readonly Culprit[];
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * An irreducible set of an infeasible model's constraints and declared bounds, by deletion: a block
 * whose removal leaves the rest infeasible goes for good, and any other block is halved. That takes
 * O(k log n) solves for k members out of n.
 */
export async function findConflict(
  model: Model,
  solveProgram: ProgramSolver,
  control: Control,
): Promise<Explanation> {
  const members = membersOf(model);
  let kept = new Set(members);
  let allowance = Infinity;
  let isIrreducible = true;

  const statusOf = async (subset: ReadonlySet<Member>): Promise<Outcome["status"]> => {
    const now = performance.now();
    if (control.signal?.aborted || now >= control.deadline) return "limit";
    const deadline = Math.min(control.deadline, now + allowance);
    const trial = { ...control, deadline, ...UNWATCHED };
    return (await solveProgram(systemOf(modelWith(model, subset)), trial).catch(undecided)).status;
  };

  const reduce = async (block: readonly Member[]): Promise<void> => {
    if (block.length === 0) return;
    if (control.signal?.aborted || performance.now() >= control.deadline) {
      isIrreducible = false;
      return;
    }
    const rest = new Set(kept);
    for (const member of block) rest.delete(member);
    const status = await statusOf(rest);
    if (status === "infeasible") {
      kept = rest;
    } else if (block.length === 1) {
      isIrreducible &&= status === "optimal";
    } else {
      const middle = block.length >> 1;
      await reduce(block.slice(middle));
      await reduce(block.slice(0, middle));
    }
  };

  const started = performance.now();
  if ((await statusOf(kept)) !== "infeasible") {
    return {
      diagnostics: [
        note("conflict-not-found", "the search for a conflict ended before it had one"),
      ],
    };
  }
  allowance = Math.max(SHORTEST_TRIAL, TRIAL_FACTOR * (performance.now() - started));
  // Bounds go last, since they keep the trials easy.
  await reduce(members.filter(({ kind }) => kind !== "bound"));
  await reduce(members.filter(({ kind }) => kind === "bound"));
  const message = "a trial was left undecided, so fewer of these constraints may also conflict";
  return {
    conflict: [...kept].map(({ culprit }) => culprit),
    diagnostics: isIrreducible ? [] : [note("conflict-not-irreducible", message)],
  };
}

function systemOf(model: Model): DisjunctiveProgram {
  return presolve({ ...lower(model).program, objective: constantForm(0), sense: "satisfy" });
}

/** Without the bounds that a trial has dropped, no method may apply. */
function undecided(failure: unknown): Pick<Outcome, "status"> {
  if (!(failure instanceof DiagnosticError)) throw failure;
  return { status: "failed" };
}
