// `check --point`: whether a given point satisfies the model, and which constraints it violates.
import { evaluatePoint, Readings } from "../../model/evaluate.js";
import type { Model } from "../../model/model.js";
import { declaredVariables } from "../../model/values.js";
import { DEFAULT_TOLERANCE } from "../../numerics/tolerances.js";
import { fail, note, warning, type Diagnostic } from "../../syntax/diagnostic.js";
import { asJson, toConflictEntry, toReported, type Culprit } from "../answer.js";
import { Dependence } from "../dependence.js";
import { withBounds } from "../restrict.js";
import type { Verdict } from "../result.js";
import { solveModel } from "../solve.js";
import type { Host } from "../target.js";
import { givenPoint, someOf } from "./given.js";

export interface Breach extends Culprit {
  /** Left out where it takes several constraints together to rule the point out. */
  readonly amount?: number;
}

/** A `Verdict` whose places still point into the source. */
export interface Finding extends Omit<Verdict, "violations" | "diagnostics"> {
  readonly violations: readonly Breach[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface PointOptions {
  readonly tolerance?: number;
  /** Set when the values were rounded to so many significant digits. */
  readonly digits?: number;
}

/** Those of the declared variables, and of the constraints that need no helper variable. */
function breachesAt(model: Model, point: Float64Array, tolerance: number): Breach[] {
  const ofVariables = model.variables.flatMap((variable, j): Breach[] => {
    if (Number.isNaN(point[j])) return [];
    const alone = { ...model, quantities: [variable], variables: [variable], constraints: [] };
    const { residual } = evaluatePoint({ ...alone, objective: undefined }, [point[j]], tolerance);
    if (residual <= tolerance) return [];
    const { name, lower, upper, origin } = variable;
    const limit = point[j] < lower ? `>= ${lower}` : point[j] > upper ? `<= ${upper}` : "integer";
    return [{ origin, bound: `${name} ${limit}`, amount: residual }];
  });
  const onHelpers = new Dependence(model, (j) => Number.isNaN(point[j]));
  const readings = new Readings(model, point, tolerance);
  const ofConstraints = model.constraints
    .filter(({ condition }) => !onHelpers.ofCondition(condition))
    .map(({ condition, origin }) => ({ origin, amount: readings.distances(condition).toTrue }));
  const { objective } = model;
  if (objective && !onHelpers.ofForm(objective.expression)) {
    const amount = readings.of(objective.expression).outside;
    ofConstraints.push({ origin: objective.origin, amount });
  }
  return [...ofVariables, ...ofConstraints.filter(({ amount }) => !(amount <= tolerance))];
}

/** The helpers are free, and each real may move by what its value leaves in doubt. */
function around(model: Model, point: Float64Array, doubtOf: (value: number) => number): Model {
  return withBounds(model, ({ lower, upper, integer }, j) => {
    const value = point[j];
    if (Number.isNaN(value)) return undefined;
    if (integer) return { lower: Math.round(value), upper: Math.round(value) };
    const inside = (end: number): number => Math.min(Math.max(end, lower), upper);
    return { lower: inside(value - doubtOf(value)), upper: inside(value + doubtOf(value)) };
  });
}

export async function checkPoint(
  model: Model,
  given: object,
  { tolerance = DEFAULT_TOLERANCE, digits }: PointOptions,
  host: Host,
): Promise<Finding> {
  const { point, strays } = givenPoint(model, given);
  const declared = new Set(declaredVariables(model));
  const missing = model.variables.filter((each, j) => declared.has(each) && Number.isNaN(point[j]));
  const unknown = `the point gives ${someOf(strays)}, for which the model has no variable`;
  if (missing.length > 0) {
    const message = `the point has no number for ${someOf(missing.map(({ name }) => name))}`;
    fail("bad-point", message, undefined, strays.length > 0 ? unknown : undefined);
  }
  const diagnostics = strays.length > 0 ? [warning("unused-data", unknown)] : [];

  const violations = breachesAt(model, point, tolerance);
  const hasHelpers = declared.size < point.length;
  const { objective, residual } = hasHelpers
    ? { objective: undefined, residual: violations.reduce((r, v) => Math.max(r, v.amount!), 0) }
    : evaluatePoint(model, point, tolerance);
  const satisfied = violations.length === 0;
  const asGiven = { satisfied, objective, residual, violations, diagnostics };
  const mayBeRounding = digits !== undefined && violations.every(({ bound }) => !bound);
  if (satisfied ? !hasHelpers : !mayBeRounding) return asGiven;

  const doubtOf = (value: number): number =>
    tolerance + (digits === undefined ? 0 : 5 * 10 ** -digits * Math.abs(value));
  const options = { tolerance, explain: satisfied, threads: 1 };
  // Left alone, the values give their own objective, and not the best one nearby.
  const exact = await solveModel(
    around(model, point, () => 0),
    { tolerance, threads: 1 },
    host,
  );
  const near = exact.point ? exact : await solveModel(around(model, point, doubtOf), options, host);
  if (near.point || near.status === "unbounded") {
    const message = `the file has ${digits} digits, and a solution lies within their rounding`;
    if (!satisfied) diagnostics.push(note("point-rounded", message));
    return { ...asGiven, satisfied: true, objective: objective ?? near.objective, violations: [] };
  }
  if (!satisfied) return asGiven;
  if (near.status !== "infeasible") {
    fail("bad-point", "it could not be decided whether the model's helper variables fit the point");
  }
  const culprits = (near.conflict ?? []).filter(({ bound }) => !bound);
  return { satisfied: false, violations: culprits, diagnostics };
}

export function toVerdict({ violations, diagnostics, ...rest }: Finding): Verdict {
  return asJson({
    ...rest,
    violations: violations.map((each) => ({ ...toConflictEntry(each), amount: each.amount })),
    diagnostics: diagnostics.map(toReported),
  });
}
