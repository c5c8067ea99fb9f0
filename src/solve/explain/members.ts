import type { Constraint, Model, Quantity, Variable } from "../../model/model.js";
import { declaredVariables } from "../../model/values.js";
import type { Culprit } from "../answer.js";

/** A part of a model that a conflict may hold. An objective can, through the domain of a `log`. */
export type Member = { readonly culprit: Culprit } & (
  | { readonly kind: "constraint"; readonly constraint: Constraint }
  | { readonly kind: "bound"; readonly variable: Variable; readonly side: "lower" | "upper" }
  | { readonly kind: "objective" }
);

const RELATIONS = { lower: ">=", upper: "<=" } as const;

export function membersOf(model: Model): Member[] {
  const bounds = declaredVariables(model).flatMap((variable) =>
    (["lower", "upper"] as const)
      .filter((side) => variable[side] !== (side === "lower" ? -Infinity : Infinity))
      .map((side): Member => {
        const bound = `${variable.name} ${RELATIONS[side]} ${variable[side]}`;
        return { kind: "bound", variable, side, culprit: { origin: variable.origin, bound } };
      }),
  );
  const constraints = model.constraints.map((constraint): Member => ({
    kind: "constraint",
    constraint,
    culprit: { origin: constraint.origin },
  }));
  const objective: Member[] = model.objective
    ? [{ kind: "objective", culprit: { origin: model.objective.origin } }]
    : [];
  return [...bounds, ...constraints, ...objective];
}

/** The model with only these of its members. Integers stay integers. */
export function modelWith(model: Model, members: ReadonlySet<Member>): Model {
  const freed = new Map<Quantity, Variable>(
    declaredVariables(model).map((variable) => [
      variable,
      { ...variable, lower: -Infinity, upper: Infinity },
    ]),
  );
  const constraints: Constraint[] = [];
  let objective: Model["objective"];
  for (const member of members) {
    if (member.kind === "constraint") constraints.push(member.constraint);
    else if (member.kind === "objective") objective = model.objective;
    else {
      const { variable, side } = member;
      freed.set(variable, { ...freed.get(variable)!, [side]: variable[side] });
    }
  }
  const quantities = model.quantities.map((quantity) => freed.get(quantity) ?? quantity);
  const variables = model.variables.map((variable) => freed.get(variable) ?? variable);
  return { ...model, quantities, variables, constraints, objective };
}
