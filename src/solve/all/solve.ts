import type { Control, Outcome } from "../../dnf/outcome.js";
import { Pace } from "../../dnf/pace.js";
import { presolve } from "../../dnf/presolve.js";
import { printRow } from "../../dnf/print.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { valueAt } from "../../model/affine.js";
import type { Model } from "../../model/model.js";
import { declaredVariables } from "../../model/values.js";
import { fail, note, warning, type Diagnostic } from "../../syntax/diagnostic.js";
import type { Answer, ProgramSolver } from "../answer.js";
import { checkOutcome } from "../check.js";
import type { Solution, Values } from "../result.js";
import type { Piece } from "./catalogue.js";
import type { Restriction } from "./description.js";
import { Enumeration } from "./enumeration.js";
import { Undecided } from "./polyhedron.js";

/** A solution set can have no end, so a list that was given no limit gets this one. */
const MOST_PIECES = 100_000;
/** After this many nodes without a leaf, the solver is asked whether the search is in vain. */
const PATIENCE = 200;
const PRINTED_DIGITS = 13;

type Ending = "complete" | "full" | "limit" | "failed";

/** Every convex piece of the solution set, or of the optimal set. */
export async function solveAll(
  model: Model,
  program: DisjunctiveProgram,
  solveProgram: ProgramSolver,
  control: Control,
  maxSolutions: number,
): Promise<Answer> {
  refuseCurves(program);
  const outcome = await solveProgram(program, control);
  const first = checkOutcome(model, outcome, control);
  if (first.status === "infeasible") return { ...first, solutions: [] };
  if (!outcome.point || (first.status !== "optimal" && first.status !== "feasible")) return first;

  const most = maxSolutions === Infinity ? MOST_PIECES : maxSolutions;
  const isHidden = hiddenColumns(model, program);
  const optimum = valueAt(program.objective, outcome.point);
  const ceiling = optimum + control.gap * Math.max(1, Math.abs(optimum));
  const enumeration = new Enumeration(program, isHidden, ceiling, control);
  let ending = await enumerate(enumeration, most, ceiling, solveProgram, control);

  const pieces = [...enumeration.catalogue.pieces].slice(0, most);
  const checked = pieces.map(({ point }) =>
    checkOutcome(model, outcomeAt(point, program, outcome), control),
  );
  const solutions = checked.flatMap(({ status, values }, k) =>
    status === "failed" || !values ? [] : solutionOf(pieces[k], values, program),
  );
  if (solutions.length < pieces.length || (ending === "complete" && pieces.length === 0))
    ending = "failed";
  const diagnostics = [
    ...first.diagnostics,
    ...notesOn(ending, most),
    ...projectionNotes(pieces, isHidden),
  ];
  const status = ending === "complete" ? first.status : ending === "full" ? "limit" : ending;
  const stats = { ...first.stats, nodes: first.stats.nodes + enumeration.nodes };
  return { ...(ending === "complete" ? checked[0] : first), status, solutions, stats, diagnostics };
}

function refuseCurves({ curves }: DisjunctiveProgram): void {
  if (curves.length === 0) return;
  const message = "--all lists polyhedra, and this function is curved";
  fail(
    "all-needs-polyhedra",
    message,
    curves[0].origin.span,
    "solve without --all for one solution",
  );
}

function hiddenColumns(model: Model, { columns }: DisjunctiveProgram): boolean[] {
  const declared = new Set(declaredVariables(model));
  return columns.map((_, j) => !declared.has(model.variables[j]));
}

async function enumerate(
  enumeration: Enumeration,
  most: number,
  ceiling: number,
  solveProgram: ProgramSolver,
  control: Control,
): Promise<Ending> {
  const pace = new Pace(control);
  try {
    while (enumeration.advance()) {
      if (enumeration.catalogue.pieces.size > most) return "full";
      if (!(await pace.mayGoOn())) return "limit";
      if (enumeration.barrenNodes >= PATIENCE)
        await dropBarren(enumeration, ceiling, solveProgram, control);
    }
    return "complete";
  } catch (failure) {
    if (failure instanceof Undecided) return failure.status;
    throw failure;
  }
}

/** The enumeration has LPs alone; the solver's propagation and learning refute a node far sooner. */
async function dropBarren(
  enumeration: Enumeration,
  ceiling: number,
  solveProgram: ProgramSolver,
  control: Control,
): Promise<void> {
  const { path, region } = enumeration;
  const choices = [region.objectiveAtMost(ceiling)];
  let solution: ArrayLike<number> | undefined;
  enumeration.barrenNodes = 0;
  for (const [depth, node] of path.entries()) {
    choices.push(node.choice);
    if (node.isFruitful) continue;
    if (!solution || !region.holdsAt(node.choice, solution)) {
      const system = presolve(region.systemUnder(choices));
      const { status, point } = await solveProgram(system, { ...control, onProgress: undefined });
      if (status === "infeasible") return enumeration.retreatTo(depth);
      if (status !== "optimal") return;
      solution = point;
    }
    node.isFruitful = true;
  }
}

function outcomeAt(
  point: Float64Array,
  { objective }: DisjunctiveProgram,
  outcome: Outcome,
): Outcome {
  return { ...outcome, point, bound: valueAt(objective, point) };
}

function solutionOf({ description }: Piece, values: Values, program: DisjunctiveProgram): Solution {
  if (!description) return { values, isolated: true };
  const inequalities = description.map((restriction) => printRestriction(restriction, program));
  return { values, isolated: false, inequalities };
}

function printRestriction(
  { form, isEquation }: Restriction,
  { columns }: DisjunctiveProgram,
): string {
  const divisor = form.indices.length === 1 ? Math.abs(form.coefficients[0]) : 1;
  const rounded = (value: number): number => Number((value / divisor).toPrecision(PRINTED_DIGITS));
  const { indices } = form;
  const upper = rounded(-form.constant);
  const row = { indices, coefficients: form.coefficients.map(rounded), upper };
  return printRow(
    { ...row, lower: isEquation ? upper : -Infinity, origin: columns[indices[0]].origin },
    columns,
  );
}

function notesOn(ending: Ending, most: number): Diagnostic[] {
  if (ending === "complete") return [];
  if (ending === "full") {
    const message = `the list stops at ${most}, and there are more solutions`;
    return [note("max-solutions", message, undefined, "set the limit with --max-solutions")];
  }
  const cause = ending === "limit" ? "the search was stopped" : "the search met numerical trouble";
  return [warning("solutions-incomplete", `${cause}, so the list of solutions may be incomplete`)];
}

function projectionNotes(pieces: readonly Piece[], isHidden: readonly boolean[]): Diagnostic[] {
  const mentionsHidden = ({ form }: Restriction): boolean => form.indices.some((j) => isHidden[j]);
  if (!pieces.some(({ description }) => description?.some(mentionsHidden))) return [];
  const message =
    "a piece has too many faces to list, so its inequalities use helper variables, written with $; " +
    "it may contain another piece";
  return [note("piece-not-projected", message)];
}
