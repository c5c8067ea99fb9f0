// `--duals`: the slack and the shadow price of each labelled constraint.
import { liftPoint } from "../../dnf/lift.js";
import { lower } from "../../dnf/lower.js";
import type { Control } from "../../dnf/outcome.js";
import { Readings } from "../../model/evaluate.js";
import type { Model } from "../../model/model.js";
import { byKey } from "../../model/values.js";
import { note, warning, type Diagnostic } from "../../syntax/diagnostic.js";
import type { Answer } from "../answer.js";
import { Dependence } from "../dependence.js";
import { conditionOf, heldLiterals, type Literal } from "../held.js";
import type { Price } from "../result.js";
import { labelledConstraints, type LabelledRow } from "./labelled.js";
import { ratesAt } from "./rates.js";
import { shiftedModel } from "./shifted.js";

interface Duals {
  readonly duals?: readonly number[];
  readonly diagnostics: readonly Diagnostic[];
}

/** How far the right-hand side can move before the literal fails. */
function roomIn(literal: Literal, readings: Readings, { margin }: Model): number {
  const { difference, relation, integral } = literal.comparison;
  const { low, high } = readings.of(difference);
  if (literal.holds) return relation === "=" ? 0 : Math.max(0, -high);
  const clearance = relation === "=" ? Math.abs(low) : low;
  return Math.max(0, clearance - (integral ? 1 : margin));
}

async function dualsOf(
  model: Model,
  rows: readonly LabelledRow[],
  onReals: Dependence,
  { status, point }: Answer,
  control: Control,
): Promise<Duals> {
  if (!model.objective || rows.length === 0) return { duals: rows.map(() => 0), diagnostics: [] };
  if (status !== "optimal") {
    return {
      diagnostics: [note("no-duals", "there are no duals, as the point is no proven optimum")],
    };
  }
  const shifted = shiftedModel(model, rows, onReals);
  const lowered = lower(shifted);
  const unshifted = new Float64Array(shifted.variables.length);
  unshifted.set(point!);
  const lifted = liftPoint(shifted, lowered, unshifted, control.tolerance);
  const columns = rows.map((_, k) => model.variables.length + k);
  const found = await ratesAt(lowered.program, lifted, columns, control);
  if (!found) {
    const message = "there are no duals: the LP with the integers and choices held was not solved";
    return { diagnostics: [warning("no-duals", message)] };
  }
  const sign = model.objective.sense === "maximize" ? -1 : 1;
  const message =
    `the optimum is degenerate, and ${found.unsettled} duals were not settled: ` +
    "each lies between the rates for a rise and for a fall of its right-hand side";
  return {
    duals: found.rates.map((rate) => sign * rate + 0),
    diagnostics: found.unsettled > 0 ? [note("degenerate-duals", message)] : [],
  };
}

export async function withPrices(model: Model, answer: Answer, control: Control): Promise<Answer> {
  if (!answer.point) return answer;
  const labelled = labelledConstraints(model);
  const rows = labelled.flatMap((each) => each.rows);
  const onReals = new Dependence(model, (j) => !model.variables[j].integer, true);
  const { duals, diagnostics } = await dualsOf(model, rows, onReals, answer, control);

  const readings = new Readings(model, answer.point, control.tolerance);
  const slackOf = ({ condition }: LabelledRow): number => {
    // In `open => load <= 5`, the test of `open` is a choice and has no slack to speak of.
    const hasReals = onReals.ofCondition(condition);
    return heldLiterals(condition, readings)
      .filter((literal) => !hasReals || onReals.ofCondition(conditionOf(literal)))
      .reduce((least, literal) => Math.min(least, roomIn(literal, readings, model)), Infinity);
  };
  const prices = rows.map((row, k): Price => ({ slack: slackOf(row), dual: duals?.[k] }));
  const keys = labelled.flatMap(({ label, rows }) => rows.map((row) => [label, ...row.subscripts]));
  const hint = "label a constraint by writing `name:` before it";
  const unlabelled = note("no-duals", "no constraint has a label to report it by", undefined, hint);
  return {
    ...answer,
    constraints: byKey(keys, prices) as Answer["constraints"],
    diagnostics: [...answer.diagnostics, ...(rows.length > 0 ? diagnostics : [unlabelled])],
  };
}
