import { isDecided } from "../campaign/record.js";
import { describeClaim, type Disagreement } from "./disagreements.js";
import type { InstanceRuns, ReportedMethod, ReportedRun } from "./results.js";
import type { Score, ScoredInstance } from "./scores.js";
import { tableOf, type Cell, type ColumnOf, type Table } from "./table.js";

const INSTANCE_COLUMNS: readonly ColumnOf<InstanceRuns>[] = [
  { title: "Instance", key: "instance", kind: "text", of: ({ name }) => name },
  { title: "Family", key: "family", kind: "text", of: ({ family }) => family },
  { title: "Dimension", key: "dimension", kind: "value", of: ({ dimension }) => dimension },
];

const RUN_COLUMNS: readonly ColumnOf<ReportedRun>[] = [
  { title: "Method", key: "method", kind: "text", of: ({ method }) => method.name },
  { title: "Repeat", key: "repeat", kind: "count", of: ({ repeat }) => repeat },
  { title: "Status", key: "status", kind: "text", of: ({ status }) => status },
  { title: "Objective", key: "objective", kind: "value", of: ({ objective }) => objective },
  { title: "Bound", key: "bound", kind: "value", of: ({ bound }) => bound },
  { title: "Root bound", key: "root_bound", kind: "value", of: ({ rootBound }) => rootBound },
  { title: "Nodes", key: "nodes", kind: "count", of: ({ nodes }) => nodes },
  { title: "Time (s)", key: "seconds", kind: "measurement", of: ({ seconds }) => seconds },
  { title: "Command (s)", key: "wall_seconds", kind: "measurement", of: (run) => run.wallSeconds },
  { title: "Peak MB", key: "peak_megabytes", kind: "count", of: (run) => run.peakMegabytes },
  { title: "Message", key: "message", kind: "text", of: ({ message }) => message },
];

const PROVEN: ColumnOf<ReportedRun> = {
  title: "Proven",
  key: "proven",
  kind: "text",
  of: ({ method, proven }) => (method.certify ? (proven ? "yes" : "no") : undefined),
};

export function runTable(
  instances: readonly InstanceRuns[],
  methods: readonly ReportedMethod[],
): Table {
  const places = new Map(methods.map((method, place) => [method, place]));
  const placeOf = ({ method }: ReportedRun): number => places.get(method) ?? 0;
  const pairs = instances.flatMap((instance) =>
    instance.runs
      .toSorted((first, second) => placeOf(first) - placeOf(second) || first.repeat - second.repeat)
      .map((run) => ({ instance, run })),
  );
  const columns = methods.some(({ certify }) => certify) ? [...RUN_COLUMNS, PROVEN] : RUN_COLUMNS;
  type Pair = (typeof pairs)[number];
  return tableOf(pairs, [
    ...INSTANCE_COLUMNS.map((column) => ({ ...column, of: (at: Pair) => column.of(at.instance) })),
    ...columns.map((column) => ({ ...column, of: (at: Pair) => column.of(at.run) })),
  ]);
}

export function timeOrStatus(score?: Score): Cell | undefined {
  if (score?.solved) return score.seconds;
  return score?.runs.find(({ status }) => !isDecided(status))?.status;
}

/** A line for each instance, with each method's time or the reason that it has none. */
export function timeTable(
  instances: readonly ScoredInstance[],
  methods: readonly ReportedMethod[],
): Table {
  const times = methods.map(({ name }): ColumnOf<ScoredInstance> => ({
    title: name,
    key: name,
    kind: "measurement",
    of: ({ scores }) => timeOrStatus(scores.get(name)),
  }));
  return tableOf(instances, [...INSTANCE_COLUMNS, ...times]);
}

export function disagreementTable(disagreements: readonly Disagreement[]): Table {
  return tableOf(disagreements, [
    { title: "Instance", key: "instance", kind: "text", of: ({ instance }) => instance },
    { title: "One run", key: "first", kind: "text", of: ({ runs }) => describeClaim(runs[0]) },
    { title: "Another", key: "second", kind: "text", of: ({ runs }) => describeClaim(runs[1]) },
    { title: "Conflict", key: "reason", kind: "text", of: ({ reason }) => reason },
  ]);
}

export function methodTable(methods: readonly ReportedMethod[]): Table {
  const commandOf = ({ command = ["qlac", "solve"], flags }: ReportedMethod): string =>
    [...command, ...flags].join(" ");
  return tableOf(methods, [
    { title: "Method", key: "method", kind: "text", of: ({ name }) => name },
    { title: "Command", key: "command", kind: "text", of: commandOf },
    { title: "Time limit (s)", key: "time_limit", kind: "value", of: (one) => one.timeLimit },
    {
      title: "Memory limit (MB)",
      key: "memory_limit",
      kind: "count",
      of: (one) => one.memoryLimit,
    },
  ]);
}
