// `minimize A then maximize B`: each objective is optimised among the optima of those before it.
import { scale, shift } from "../../model/affine.js";
import { Readings } from "../../model/evaluate.js";
import type { Model, Objective } from "../../model/model.js";
import { note, type Diagnostic } from "../../syntax/diagnostic.js";
import { withWorkOf, type Answer, type ModelSolver } from "../answer.js";
import { atMostZero, withConstraints } from "../restrict.js";

/** The model of the next objective, in which the present one is no worse than `value`. */
function nextStage(model: Model, value: number, allowance: number): Model {
  const { sense, expression, origin } = model.objective!;
  const worsening = scale(shift(expression, -value), sense === "minimize" ? 1 : -1);
  const [objective, ...laterObjectives] = model.laterObjectives!;
  const held = { condition: atMostZero(shift(worsening, -allowance)), origin };
  return { ...withConstraints(model, [held]), objective, laterObjectives };
}

function valuesAt(model: Model, point: Float64Array, tolerance: number): number[] {
  const readings = new Readings(model, point, tolerance);
  return [model.objective!, ...model.laterObjectives!].map(({ sense, expression }) => {
    const { low, high } = readings.of(expression);
    return (sense === "minimize" ? high : low) + 0;
  });
}

function stoppedAt({ origin }: Objective, rank: number, { status }: Answer): Diagnostic {
  const ending = status === "unbounded" ? "has no best value" : "was not settled";
  const message = `objective ${rank} ${ending} among the optima of the objectives before it`;
  return note("objective-unsettled", message, origin.span);
}

export function inOrder(solve: ModelSolver, tolerance: number): ModelSolver {
  return async (model, start) => {
    const first = await solve(model, start);
    if (!model.laterObjectives?.length) return first;
    let [stage, answer] = [model, first];
    for (let rank = 2; answer.status === "optimal" && stage.laterObjectives?.length; rank++) {
      const [before, reached] = [stage, answer];
      const value = reached.objective!;
      // A point within the tolerance can be better than any exact one, which then leaves none.
      for (const allowance of [0, tolerance * Math.max(1, Math.abs(value))]) {
        stage = nextStage(before, value, allowance);
        answer = withWorkOf(answer, await solve(stage, reached.point));
        if (answer.status !== "failed" && answer.status !== "infeasible") break;
        if (allowance === 0) answer = { ...answer, diagnostics: reached.diagnostics };
      }
      if (answer.status === "optimal") continue;
      const diagnostics = [...answer.diagnostics, stoppedAt(stage.objective!, rank, answer)];
      const { status, stats } = answer;
      answer =
        status === "unbounded" || answer.point
          ? { ...answer, diagnostics }
          : { ...reached, status: status === "infeasible" ? "failed" : status, stats, diagnostics };
    }
    if (!answer.point) return answer;
    const objectives = valuesAt(model, answer.point, tolerance);
    const [objective] = objectives;
    const better = model.objective!.sense === "minimize" ? Math.min : Math.max;
    const bound = first.bound === undefined ? undefined : better(first.bound, objective);
    return { ...answer, objective, objectives, bound };
  };
}
