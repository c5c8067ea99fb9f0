// CP-SAT's native build, which its makers ship as the Python package `ortools`.
import { execFileSync } from "node:child_process";
import { answerWith, model } from "./cp-sat-model.js";
import { timeLimit } from "./peer.js";

const SCRIPT = `
import json, sys
from google.protobuf import json_format
from ortools.sat import cp_model_pb2
from ortools.sat.python import cp_model

model = cp_model.CpModel()
model.proto.parse_text_format(str(json_format.Parse(sys.stdin.read(), cp_model_pb2.CpModelProto())))
solver = cp_model.CpSolver()
solver.parameters.num_workers = 1
solver.parameters.max_time_in_seconds = float(sys.argv[1])
status = solver.status_name(solver.solve(model))
print(json.dumps(dict(status=status, objective=solver.objective_value,
    bound=solver.best_objective_bound, nodes=solver.num_branches, seconds=solver.wall_time)))
`;

/** Protocol Buffers' JSON has a 64-bit integer as a string, where the model has its two halves. */
const joinHalves = (_, value) =>
  value?.high === undefined ? value : String((BigInt(value.high) << 32n) + BigInt(value.low >>> 0));

const input = JSON.stringify(model.proto(), joinHalves);
const output = execFileSync("python3", ["-c", SCRIPT, String(timeLimit)], {
  input,
  encoding: "utf8",
});
answerWith(JSON.parse(output));
