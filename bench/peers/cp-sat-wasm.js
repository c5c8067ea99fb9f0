// CP-SAT's WebAssembly build.
import { CpModel, CpSolver } from "or-tools-wasm/cp-sat";
import { answerWith, model } from "./cp-sat-model.js";
import { timed, timeLimit } from "./peer.js";

const solver = new CpSolver();
// Loads the WebAssembly module, which is not solving.
await solver.solve(new CpModel(), { numWorkers: 1 });
const [code, seconds] = await timed(() =>
  solver.solve(model, { numWorkers: 1, maxTimeInSeconds: timeLimit }),
);
const { objectiveValue: objective, bestObjectiveBound: bound } = solver.response();
answerWith({
  status: solver.statusName(code),
  objective,
  bound,
  nodes: solver.numBranches,
  seconds,
});
