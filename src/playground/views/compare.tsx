import type { JSX } from "preact";
import { formatCount, formatNumber } from "../../results/numbers.js";
import type { Comparison, Result } from "../../solve/result.js";
import { Table, type Cell } from "../controls/table.js";
import type { Project } from "../project/project.js";
import type { Runner } from "../work/use-runner.js";
import { Empty, Messages } from "./messages.js";
import { formatSeconds } from "./status.js";

const TITLES: Readonly<Record<string, string>> = {
  native: "Native",
  "milp bigm highs": "Big-M",
  "milp hull highs": "Hull",
};

const titleOf = (method: string): string => TITLES[method] ?? method;
const count = (value?: number): Cell => (value === undefined ? value : formatCount(value));
const number = (value?: number): Cell => (value === undefined ? value : formatNumber(value));

const MEASURES: Readonly<Record<string, (run: Result) => Cell>> = {
  status: ({ status }) => status,
  objective: ({ objective }) => number(objective),
  bound: ({ bound }) => number(bound),
  "root bound": ({ stats }) => number(stats.rootBound),
  columns: ({ stats }) => count(stats.size?.columns),
  integers: ({ stats }) => count(stats.size?.integers),
  rows: ({ stats }) => count(stats.size?.rows),
  nodes: ({ stats }) => count(stats.nodes),
  time: ({ stats }) => formatSeconds(stats.seconds),
};

const isDecided = ({ status }: Result): boolean => !["limit", "failed", "error"].includes(status);

function verdictOn({ runs, agree }: Comparison): string {
  if (!agree) return "The answers disagree. At least one of them is wrong.";
  const decided = runs.filter(isDecided).length;
  if (decided > 1 && decided === runs.length) return "The answers agree.";
  return `${decided} of ${runs.length} methods decided the model; none disagree.`;
}

function Runs({ comparison, isFinal }: { comparison: Comparison; isFinal: boolean }): JSX.Element {
  const { runs, agree, disagreements } = comparison;
  const rows = Object.entries(MEASURES)
    .map(([name, cellOf]) => [
      name,
      ...runs.map((run) => (run.status === "error" && name !== "status" ? undefined : cellOf(run))),
    ])
    .filter((row) => row.slice(1).some((cell) => cell !== undefined));
  const timed = runs.filter(({ status }) => status !== "error");
  const slowest = Math.max(...timed.map(({ stats }) => stats.seconds));
  const diagnostics = runs.flatMap((run) => run.diagnostics);
  return (
    <>
      <p class={agree ? "verdict" : "verdict alarm"}>
        {isFinal ? verdictOn(comparison) : "Running…"}
      </p>
      {disagreements.map((sentence) => (
        <p>{sentence}</p>
      ))}
      <Table
        headers={["", ...runs.map(({ method }) => titleOf(method))]}
        rows={rows}
        keyColumns={1}
      />
      <h3>Time</h3>
      <div class="bars">
        {timed.map(({ method, stats: { seconds } }) => (
          <>
            <span>{titleOf(method)}</span>
            <span class="bar" style={{ width: `${(100 * seconds) / slowest}%` }} />
            <span class="faint">{formatSeconds(seconds)}</span>
          </>
        ))}
      </div>
      <Messages
        list={[...new Map(diagnostics.map((each) => [JSON.stringify(each), each])).values()]}
      />
    </>
  );
}

export function CompareView({
  project,
  runner,
}: {
  project: Project;
  runner: Runner;
}): JSX.Element {
  const { contest, busyWith } = runner;
  const isRunning = busyWith === "compare";
  const { comparison, faults } = contest ?? {};
  return (
    <>
      <div class="toolbar">
        <button onClick={() => (isRunning ? runner.stop() : runner.compare(project))}>
          {isRunning ? "Stop the comparison" : "Run the comparison"}
        </button>
        <span class="faint">up to {project.settings.timeLimit} s for each method</span>
        {contest && contest.files !== project.files && <span class="stale">edited since</span>}
      </div>
      <div class="scroll" tabIndex={0}>
        <Messages list={faults} />
        {comparison?.runs.length ? (
          <Runs comparison={comparison} isFinal={!isRunning} />
        ) : (
          !faults && (
            <Empty>
              {isRunning
                ? "Running…"
                : "Solves the model by the native search, and as a big-M and a hull integer program with HiGHS."}
            </Empty>
          )
        )}
      </div>
    </>
  );
}
