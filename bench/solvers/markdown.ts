import { isDecided, isFault } from "../../src/campaign/record.js";
import { formatNumber, formatRoughly } from "../../src/results/numbers.js";
import type { ReportedRun } from "../../src/report/results.js";
import type { ScoredInstance } from "../../src/report/scores.js";
import { isAvailable, isQlac } from "./methods.js";
import { methodsOf, type Suite } from "./suites.js";
import { secondsOf, speedUp, type Verdict } from "./targets.js";

export function table(
  titles: readonly string[],
  rows: readonly string[][],
  textColumns: number,
): string {
  const rule = titles.map((_, column) => (column < textColumns ? "---" : "---:"));
  return [titles, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function verdictTable(verdicts: readonly Verdict[]): string {
  const rows = verdicts.map(({ subject, target, measured, met }) => {
    return [subject, target, measured, met === undefined ? "" : met ? "yes" : "**no**"];
  });
  return table(["Instances", "Target", "Measured", "Met"], rows, 4);
}

function answerOf({ runs }: ScoredInstance): string {
  const decided = runs.find(({ status }) => isDecided(status));
  if (decided?.objective !== undefined) return formatNumber(decided.objective);
  return decided?.status ?? "open";
}

function runCell(run: ReportedRun | undefined, timeLimit: number): string {
  if (!run) return "";
  if (isFault(run.status)) return run.status;
  const outrun = !isQlac(run.method) && run.timeLimit < timeLimit ? "†" : "";
  const seconds = formatRoughly(secondsOf(run));
  const time = isDecided(run.status) ? seconds : `> ${seconds}${outrun}`;
  return `${time} (${formatRoughly(run.wallSeconds)}, ${run.peakMegabytes?.toFixed(0) ?? "?"})`;
}

export function suiteTable(suite: Suite, instances: readonly ScoredInstance[]): string {
  const methods = methodsOf(suite).filter(isAvailable);
  const [ours, peers] = [methods.filter(isQlac), methods.filter((method) => !isQlac(method))];
  const columns = [...ours, ...peers];
  const rows = instances.map((instance) => {
    const { name, scores } = instance;
    const runs = columns.map((method) => scores.get(method.name)?.runs[0]);
    const entered = peers.filter((peer) => scores.has(peer.name));
    const ratio = speedUp(instance, ours[0], entered);
    const ratioCell = peers.length === 0 ? [] : ratio ? `${formatRoughly(ratio)}×` : "";
    const cells = runs.map((run) => runCell(run, suite.timeLimit));
    return [name, answerOf(instance), ...cells].concat(ratioCell);
  });
  const ratioTitle = peers.length > 0 ? ["Speed-up"] : [];
  const titles = ["Instance", "Answer", ...columns.map(({ name }) => name), ...ratioTitle];
  return `### ${suite.title} (limit ${suite.timeLimit} s)\n\n${table(titles, rows, 2)}`;
}

export const TABLE_KEY =
  "Each cell gives the seconds from the loaded model to the answer and, in brackets, the seconds " +
  "and the peak megabytes of the whole command. `>` is a time-out, and † a peer that was stopped " +
  "because another peer had been faster. The speed-up is the fastest peer over the first qlac column.";
