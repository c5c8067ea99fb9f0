// No solver is trusted: its point is evaluated against the source model before it is reported.
import type { Control, Outcome } from "../dnf/outcome.js";
import { evaluatePoint } from "../model/evaluate.js";
import type { Model } from "../model/model.js";
import { valuesByName } from "../model/values.js";
import { warning, type Diagnostic } from "../syntax/diagnostic.js";
import type { Answer } from "./answer.js";
import type { Stats } from "./result.js";

type Accuracy = Pick<Control, "tolerance" | "gap">;
type Evaluated = ReturnType<typeof evaluatePoint> & { readonly point: Float64Array };

const TROUBLE_HINT = "tighter bounds, coefficients of more even size, or another target may help";

/** Turns a value of the minimised program into one of the model's objective, and back. */
export function inModelSense(model: Model, value: number | undefined): number | undefined {
  if (!model.objective || value === undefined || !Number.isFinite(value)) return undefined;
  return model.objective.sense === "maximize" ? -value : value;
}

/** Integers are always rounded. Reals are moved inside their bounds if the point survives that. */
function tidyAndEvaluate(model: Model, columns: ArrayLike<number>, tolerance: number): Evaluated {
  const { variables } = model;
  const evaluate = (point: Float64Array): Evaluated => ({
    ...evaluatePoint(model, point, tolerance),
    point,
  });
  const rounded = Float64Array.from(variables, ({ integer }, j) =>
    integer ? Math.round(columns[j]) : columns[j],
  );
  const clamped = evaluate(
    rounded.map((value, j) => Math.min(Math.max(value, variables[j].lower), variables[j].upper)),
  );
  return clamped.feasible ? clamped : evaluate(rounded);
}

function faultIn(
  model: Model,
  outcome: Outcome,
  evaluated: Evaluated | undefined,
  { tolerance, gap }: Accuracy,
): Diagnostic | undefined {
  if (!evaluated) {
    if (outcome.status !== "optimal") return undefined;
    return warning("point-rejected", "the solver claimed a solution but gave no point");
  }
  if (!evaluated.feasible) {
    const message = `the solver's point violates the model by ${evaluated.residual.toPrecision(3)}`;
    return warning("point-rejected", message, evaluated.worst?.span, TROUBLE_HINT);
  }
  if (!model.objective || outcome.status === "unbounded") return undefined;
  const value = inModelSense(model, evaluated.objective) ?? NaN;
  // The solver's own value is within the gap of its bound, and within the tolerance of the truth.
  const allowed =
    (gap + tolerance) * Math.max(1, Math.abs(value)) + (evaluated.objectiveRounding ?? 0);
  const excess = value - outcome.bound;
  if (excess >= -allowed && (excess <= allowed || outcome.status !== "optimal")) return undefined;
  const message =
    `the objective at the solver's point is ${evaluated.objective}, ` +
    `which does not fit its bound of ${inModelSense(model, outcome.bound) ?? "none"}`;
  return warning("bound-rejected", message, model.objective.origin.span, TROUBLE_HINT);
}

/** The clock is kept by `solveProblem`, which sees every solve that an answer took. */
function statsOf(model: Model, outcome: Outcome): Stats {
  const { nodes, rootBound, ...counts } = outcome.stats;
  delete counts.startupSeconds;
  return { nodes, seconds: 0, rootBound: inModelSense(model, rootBound), ...counts };
}

export function checkOutcome(model: Model, outcome: Outcome, accuracy: Accuracy): Answer {
  const { status, point, bound, diagnostics } = outcome;
  const stats = statsOf(model, outcome);
  const evaluated = point && tidyAndEvaluate(model, point, accuracy.tolerance);
  // The solver may have rounded the argument of a logarithm to just above the model's 0.
  if (evaluated?.feasible && evaluated.isBottomless && bound === -Infinity)
    return { status: "unbounded", stats, diagnostics: [] };
  const fault = faultIn(model, outcome, evaluated, accuracy);
  const solution = evaluated?.feasible ? evaluated : undefined;
  const atPoint = solution && {
    values: valuesByName(model, solution.point),
    point: solution.point,
    residual: solution.residual,
  };
  const objective = solution?.objective;
  if (fault) {
    return { status: "failed", objective, ...atPoint, stats, diagnostics: [...diagnostics, fault] };
  }
  if (status === "infeasible" || status === "unbounded") return { status, stats, diagnostics };
  // A point that checks solves a system, however the search ended.
  if (solution && !model.objective) return { status: "feasible", ...atPoint, stats, diagnostics };
  const proven = inModelSense(model, Math.min(bound, inModelSense(model, objective) ?? Infinity));
  return { status, objective, bound: proven, ...atPoint, stats, diagnostics };
}
