import type { JSX } from "preact";
import { countOf, formatNumber, formatRoughly } from "../../results/numbers.js";
import { isZero } from "../../results/tables.js";
import type { Run } from "../work/use-runner.js";

export function formatSeconds(seconds: number): string {
  return seconds < 1
    ? `${Math.max(1, Math.round(1000 * seconds))} ms`
    : `${formatRoughly(seconds)} s`;
}

/** A proven bound is lowered by all that rounding may have added, so one of 0 is just below it. */
const NEGLIGIBLE_SHARE = 1e-9;

function withoutNoise(value: number, objective = 0): number {
  return isZero(value) || Math.abs(value) < NEGLIGIBLE_SHARE * Math.abs(objective) ? 0 : value;
}

function wordFor({ result, wasStopped }: Run): string {
  if (!result) return "solving";
  if (result.status !== "limit") return result.status;
  return wasStopped ? "stopped" : "limit";
}

/** The state of the last solve, which stays in sight whatever the view. */
export function Status({ run, isStale }: { run?: Run; isStale: boolean }): JSX.Element {
  const word = run ? wordFor(run) : "not solved";
  const { result, samples = [] } = run ?? {};
  const { objective, bound } = result ?? samples.at(-1) ?? {};
  const { nodes = 0, seconds = 0 } = result?.stats ?? samples.at(-1) ?? {};
  const figures = word === "optimal" ? { objective } : { best: objective, bound };
  return (
    <div class="status">
      <span class={`badge ${word}`} role="status">
        {word}
      </span>
      {Object.entries(figures).map(
        ([name, value]) =>
          value !== undefined && (
            <span>
              {name} <strong>{formatNumber(withoutNoise(value, objective))}</strong>
            </span>
          ),
      )}
      {seconds > 0 && (
        <span class="faint">
          {countOf(nodes, "node")} · {formatSeconds(seconds)}
        </span>
      )}
      {isStale && <span class="stale">edited since</span>}
    </div>
  );
}
