// SCIP on qlac's big-M model, which it is given through MathOptFormat.
import { initMPSolver, MPSolver, MPSolverParameters } from "or-tools-wasm/mp-solver";
import { answer, compiled, GAP, timed, timeLimit } from "./peer.js";

const milp = JSON.parse(await compiled({ target: "milp", format: "json" }));
await initMPSolver();
const solver = MPSolver.CreateSolver("SCIP");
const variables = new Map(
  milp.variables.map(({ name }) => [name, solver.NumVar(-Infinity, Infinity, name)]),
);

function rangeOf({ type, value, lower = -Infinity, upper = Infinity }) {
  if (type === "ZeroOne") return [0, 1];
  return type === "EqualTo" ? [value, value] : [lower, upper];
}

function setTerms(target, { terms }) {
  for (const term of terms) target.SetCoefficient(variables.get(term.variable), term.coefficient);
}

for (const { function: left, set } of milp.constraints) {
  if (left.type === "Variable") {
    const variable = variables.get(left.name);
    if (set.type === "Integer" || set.type === "ZeroOne") variable.SetInteger(true);
    if (set.type !== "Integer") variable.SetBounds(...rangeOf(set));
  } else setTerms(solver.Constraint(...rangeOf(set)), left);
}

const objective = solver.Objective();
const optimises = milp.objective.sense !== "feasibility";
if (optimises) {
  setTerms(objective, milp.objective.function);
  objective.SetOffset(milp.objective.function.constant);
  objective.SetOptimizationDirection(milp.objective.sense === "max");
}

const parameters = new MPSolverParameters();
parameters.SetDoubleParam(MPSolverParameters.RELATIVE_MIP_GAP, GAP);
solver.SetTimeLimit(Math.ceil(1000 * timeLimit));
const [code, seconds] = await timed(() => solver.Solve(parameters));

const statuses = {
  [MPSolver.OPTIMAL]: optimises ? "optimal" : "feasible",
  [MPSolver.FEASIBLE]: optimises ? "limit" : "feasible",
  [MPSolver.INFEASIBLE]: "infeasible",
  [MPSolver.NOT_SOLVED]: "limit",
};
const hasValue = optimises && (code === MPSolver.OPTIMAL || code === MPSolver.FEASIBLE);
answer({
  status: statuses[code] ?? "failed",
  ...(hasValue && { objective: objective.Value(), bound: objective.BestBound() }),
  nodes: solver.nodes(),
  seconds,
});
