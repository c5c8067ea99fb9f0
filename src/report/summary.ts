import { isFault } from "../campaign/record.js";
import type { ReportedMethod } from "./results.js";
import { fieldOf, scoresOf, type Field, type Score, type ScoredInstance } from "./scores.js";
import { geometricMean, groupBy, least } from "./statistics.js";
import { tableOf, type ColumnOf, type Table } from "./table.js";

const NODE_SHIFT = 10;

interface Standing {
  readonly family: string;
  readonly method: string;
  readonly scores: readonly Score[];
  readonly wins: number;
  readonly seconds: number;
  readonly ratio: number;
  readonly nodes?: number;
}

/** The least time in which any method solved the instance, or Infinity. */
export function bestSeconds({ scores }: ScoredInstance): number {
  return least([...scores.values()].filter(({ solved }) => solved).map(({ seconds }) => seconds));
}

/** A search that was cut short has few nodes for no merit of its own. */
function meanNodes({ instances }: Field, method: string): number | undefined {
  const solvedByAll = instances.filter(({ scores }) => [...scores.values()].every((s) => s.solved));
  const counts = scoresOf(solvedByAll, method).flatMap(({ nodes }) => nodes ?? []);
  return counts.length > 0 ? geometricMean(counts, NODE_SHIFT) : undefined;
}

function standingsIn(family: string, field: Field, shift: number): Standing[] {
  if (field.instances.length === 0) return [];
  const best = field.instances.map(bestSeconds);
  const standings = field.methods.map((method) => {
    const scores = scoresOf(field.instances, method);
    const times = scores.map(({ seconds }) => seconds);
    const wins = scores.filter(({ solved, seconds }, at) => solved && seconds === best[at]).length;
    const nodes = meanNodes(field, method);
    return { family, method, scores, wins, seconds: geometricMean(times, shift), nodes };
  });
  const leastMean = least(standings.map(({ seconds }) => seconds));
  return standings.map((standing) => ({ ...standing, ratio: standing.seconds / leastMean }));
}

/** A line for each method on all instances and, if there are several families, on each of them. */
export function summaryTable(
  instances: readonly ScoredInstance[],
  methods: readonly ReportedMethod[],
  shift: number,
): Table {
  const families = [...groupBy(instances, ({ family }) => family)];
  const groups = families.length > 1 ? [["all", instances] as const, ...families] : families;
  const standings = groups.flatMap(([name, group]) => {
    const field = fieldOf(group, methods);
    const isWhole = field.instances.length > 0 || (families.length > 1 && group === instances);
    if (isWhole) return standingsIn(name, field, shift);
    // Campaigns with different methods have shared a folder.
    const parts = groupBy(group, ({ scores }) => JSON.stringify([...scores.keys()].sort()));
    return [...parts.values()].flatMap((part, k) =>
      standingsIn(`${name} (${k + 1})`, fieldOf(part, methods), shift),
    );
  });
  const solved = ({ scores }: Standing): number => scores.filter((score) => score.solved).length;
  const faults = ({ scores }: Standing): number =>
    scores.filter(({ runs }) => runs.some(({ status }) => isFault(status))).length;
  const proven: ColumnOf<Standing> = {
    title: "Proven",
    key: "proven",
    kind: "count",
    of: ({ scores }) => scores.filter(({ runs }) => runs.some((run) => run.proven)).length,
  };
  return tableOf(standings, [
    { title: "Family", key: "family", kind: "text", of: ({ family }) => family },
    { title: "Method", key: "method", kind: "text", of: ({ method }) => method },
    { title: "Instances", key: "instances", kind: "count", of: ({ scores }) => scores.length },
    { title: "Solved", key: "solved", kind: "count", of: solved },
    ...(methods.some(({ certify }) => certify) ? [proven] : []),
    { title: "Faults", key: "faults", kind: "count", of: faults },
    { title: "Fastest", key: "fastest", kind: "count", of: ({ wins }) => wins },
    { title: "Time (s)", key: "mean_seconds", kind: "measurement", of: ({ seconds }) => seconds },
    { title: "Ratio", key: "ratio", kind: "measurement", of: ({ ratio }) => ratio },
    { title: "Nodes", key: "mean_nodes", kind: "count", of: ({ nodes }) => nodes },
  ]);
}

export function summaryCaption(shift: number): string {
  return (
    `Time is the geometric mean shifted by ${shift} s; an unsolved instance counts as the time ` +
    `limit. Ratio is that mean over the least in the family. Nodes is the geometric mean shifted ` +
    `by ${NODE_SHIFT}, on the instances that every method solved. Faults counts instances with a ` +
    `crash, a refusal, numerical trouble or too little memory.`
  );
}
