// A job shop or a strip packing for CP-SAT, with integer variables: the data are integers, so an
// optimum is too. `--form or` states each disjunction; `--form no-overlap` uses its own constraints.
import { CpModel } from "or-tools-wasm/cp-sat";
import { answer, data, form } from "./peer.js";

const STATUSES = {
  OPTIMAL: "optimal",
  INFEASIBLE: "infeasible",
  FEASIBLE: "limit",
  UNKNOWN: "limit",
};

export const model = new CpModel();
const sum = (values) => values.reduce((total, value) => total + value, 0);
const pairsOf = (items) =>
  items.flatMap((one, at) => items.slice(0, at).map((other) => [one, other]));

const segment = (size, room) => ({ start: model.newIntVar(0, room - size), size });
const intervalOf = ({ start, size }) => model.newFixedSizeIntervalVar(start, size);
const precedes = (first, second) => first.start.plus(first.size).le(second.start);

function requireAny(conditions) {
  const switches = conditions.map(() => model.newBoolVar());
  conditions.forEach((condition, at) => model.add(condition).onlyEnforceIf(switches[at]));
  model.addBoolOr(switches);
}

/** Two tasks cannot each precede the other, so one variable orders them. */
function requireAnOrder(one, other) {
  const inOrder = model.newBoolVar();
  model.add(precedes(one, other)).onlyEnforceIf(inOrder);
  model.add(precedes(other, one)).onlyEnforceIf(inOrder.not());
}

function jobShop({ machine, duration }) {
  const horizon = sum(duration.flat());
  const end = segment(0, horizon);
  const jobs = duration.map((sizes) => sizes.map((size) => segment(size, horizon)));
  for (const tasks of jobs) {
    tasks.forEach((task, step) => model.add(precedes(task, tasks[step + 1] ?? end)));
  }
  const machines = machine.flat();
  for (const name of new Set(machines)) {
    const tasks = jobs.flat().filter((_, at) => machines[at] === name);
    if (form === "no-overlap") model.addNoOverlap(tasks.map(intervalOf));
    else for (const [one, other] of pairsOf(tasks)) requireAnOrder(one, other);
  }
  model.minimize(end.start);
}

function stripPacking({ strip_width, width, length }) {
  const end = segment(0, sum(length));
  const boxes = length.map((size, at) => [
    segment(size, sum(length)),
    segment(width[at], strip_width),
  ]);
  for (const [along] of boxes) model.add(precedes(along, end));
  if (form === "no-overlap") {
    model.addNoOverlap2D(...[0, 1].map((axis) => boxes.map((box) => intervalOf(box[axis]))));
  } else {
    for (const [one, other] of pairsOf(boxes)) {
      requireAny(
        [0, 1].flatMap((axis) => [
          precedes(one[axis], other[axis]),
          precedes(other[axis], one[axis]),
        ]),
      );
    }
  }
  model.minimize(end.start);
}

(data.machine ? jobShop : stripPacking)(data);

export function answerWith({ status, objective, bound, nodes, seconds }) {
  const hasPoint = status === "OPTIMAL" || status === "FEASIBLE";
  answer({
    status: STATUSES[status] ?? "failed",
    ...(hasPoint && { objective, bound }),
    nodes,
    seconds,
  });
}
