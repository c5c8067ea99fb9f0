import type { Control, Outcome } from "../../dnf/outcome.js";
import { printRow } from "../../dnf/print.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { valueAt } from "../../model/affine.js";
import type { Model } from "../../model/model.js";
import { declaredVariables } from "../../model/values.js";
import { note, warning, type Diagnostic } from "../../syntax/diagnostic.js";
import type { Answer, ProgramSolver } from "../answer.js";
import { checkOutcome } from "../check.js";
import type { Solution, Values } from "../result.js";
import type { Piece } from "./catalogue.js";
import type { Restriction } from "./description.js";
import type { Listing } from "./listing.js";
import { finerControl, PointListing } from "./point-listing.js";
import { PolyhedronListing } from "./polyhedron-listing.js";
import { Undecided } from "./polyhedron.js";

/** A solution set can have no end, so a list that was given no limit gets this one. */
const MOST_PIECES = 100_000;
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
  const isCurved = program.curves.length > 0;
  const searching = isCurved ? finerControl(control) : control;
  const outcome = await solveProgram(program, searching);
  const first = checkOutcome(model, outcome, control);
  if (first.status === "infeasible") return { ...first, solutions: [] };
  if (!outcome.point || (first.status !== "optimal" && first.status !== "feasible")) return first;

  const most = maxSolutions === Infinity ? MOST_PIECES : maxSolutions;
  const isHidden = hiddenColumns(model, program);
  const listing = isCurved
    ? new PointListing(program, isHidden, outcome.point, solveProgram, searching)
    : new PolyhedronListing(program, isHidden, outcome.point, searching);
  let ending = await endingOf(listing, most);

  const pieces = listing.pieces.slice(0, most);
  const checked = pieces.map(({ point }) =>
    checkOutcome(model, outcomeAt(point, program, outcome), control),
  );
  const solutions = checked.flatMap(({ status, values, point }, k) =>
    status === "failed" || !values ? [] : { ...solutionOf(pieces[k], values, program), point },
  );
  if (solutions.length < pieces.length || (ending === "complete" && pieces.length === 0))
    ending = "failed";
  const diagnostics = [...first.diagnostics, ...notesOn(ending, most), ...listing.notes];
  const status = ending === "complete" ? first.status : ending === "full" ? "limit" : ending;
  const stats = { ...first.stats, nodes: first.stats.nodes + listing.nodes };
  return { ...(ending === "complete" ? checked[0] : first), status, solutions, stats, diagnostics };
}

function hiddenColumns(model: Model, { columns }: DisjunctiveProgram): boolean[] {
  const declared = new Set(declaredVariables(model));
  return columns.map((_, j) => !declared.has(model.variables[j]));
}

async function endingOf(listing: Listing, most: number): Promise<Ending> {
  try {
    await listing.fill(most);
    return listing.pieces.length > most ? "full" : "complete";
  } catch (failure) {
    if (failure instanceof Undecided) return failure.status;
    throw failure;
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
