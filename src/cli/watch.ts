import type { RunOptions, SolveProgress } from "../solve/options.js";
import { isTerminal } from "./colours.js";
import { EXIT } from "./exit-status.js";
import { formatCount, formatNumber } from "../results/numbers.js";

/** A quicker solve shows no progress at all. */
const QUIET_MILLISECONDS = 1000;
const REDRAW_MILLISECONDS = 250;
/** A second Ctrl-C ends the process. A signal this soon is only the first, passed on by npm. */
const ECHO_MILLISECONDS = 500;
const CLEAR_LINE = "\r\x1b[K";

interface Watch {
  readonly options: Pick<RunOptions, "signal" | "onProgress">;
  /** Starts the progress line afresh, for another method. */
  readonly restart: (title: string) => void;
}

function progressLine(title: string, seconds: number, progress?: SolveProgress): string {
  const { nodes, objective, bound } = progress ?? {};
  const parts = [`${title}: ${seconds.toFixed(0)} s`];
  if (nodes !== undefined) parts.push(`${formatCount(nodes)} nodes`);
  if (objective !== undefined) parts.push(`best ${formatNumber(objective)}`);
  if (bound !== undefined) parts.push(`bound ${formatNumber(bound)}`);
  return parts.join(", ");
}

/** Runs a solve with a progress line on a terminal, and lets Ctrl-C stop it with what it has. */
export async function watched<Answer>(run: (watch: Watch) => Promise<Answer>): Promise<Answer> {
  const { stderr } = process;
  const onTerminal = isTerminal(stderr);
  let current: { title: string; started: number; progress?: SolveProgress };
  let drawn = false;
  const restart = (title: string): void => void (current = { title, started: performance.now() });
  const draw = (): void => {
    const elapsed = performance.now() - current.started;
    if (!onTerminal || (!drawn && elapsed < QUIET_MILLISECONDS)) return;
    const line = progressLine(current.title, elapsed / 1000, current.progress);
    stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || Infinity) - 1));
    drawn = true;
  };
  const interruption = new AbortController();
  let interruptedAt = Infinity;
  const interrupt = (): void => {
    if (performance.now() - interruptedAt > ECHO_MILLISECONDS) process.exit(EXIT.interrupted);
    interruptedAt = Math.min(interruptedAt, performance.now());
    interruption.abort();
  };

  restart("solving");
  const timer = setInterval(draw, REDRAW_MILLISECONDS).unref();
  process.on("SIGINT", interrupt);
  try {
    const onProgress = (progress: SolveProgress): void => void (current.progress = progress);
    return await run({ options: { signal: interruption.signal, onProgress }, restart });
  } finally {
    clearInterval(timer);
    process.off("SIGINT", interrupt);
    if (drawn) stderr.write(CLEAR_LINE);
  }
}
