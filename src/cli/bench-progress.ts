import cliProgress from "cli-progress";
import { isFault, troubleIn, type RunRecord } from "../campaign/record.js";
import { isTerminal, printable } from "./colours.js";
import { formatRoughly } from "../results/numbers.js";

export interface BenchProgress {
  readonly advance: (record: RunRecord) => void;
  readonly say: (line: string) => void;
  readonly stop: () => void;
}

function describeRun(record: RunRecord): string {
  const { instance, method, status, answer } = record;
  const reason = troubleIn(record);
  const time = answer && !isFault(status) ? ` in ${formatRoughly(answer.stats.seconds)} s` : "";
  const why = reason ? `: ${reason.split("\n")[0]}` : "";
  return printable(`${instance.name}, ${method.name}: ${status}${time}${why}`);
}

/** For a log file: a line for each run. */
function lineProgress(done: number, total: number): BenchProgress {
  const say = (line: string): void => void process.stderr.write(`${line}\n`);
  return {
    advance: (record) => say(`[${++done}/${total}] ${describeRun(record)}`),
    say,
    stop() {},
  };
}

/** For a terminal: a bar, and above it only the runs that went wrong. */
function barProgress(done: number, total: number): BenchProgress {
  const bars = new cliProgress.MultiBar({
    format: "{bar} {value}/{total} runs, {left} left{estimate}",
    barsize: 30,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    // Cuts a long line short, where the default would switch the terminal's wrapping off.
    linewrap: true,
    forceRedraw: true,
    clearOnComplete: true,
  });
  const bar = bars.create(total, done, { left: total - done, estimate: "" });
  const started = performance.now();
  let made = 0;
  const say = (line: string): void => bars.log(`${line}\n`);
  const advance = (record: RunRecord): void => {
    const left = total - done - ++made;
    const seconds = Math.ceil((((performance.now() - started) / made) * left) / 1000);
    const duration = seconds < 100 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
    bar.increment({ left, estimate: `, about ${duration}` });
    if (isFault(record.status)) say(describeRun(record));
  };
  const stop = (): void => {
    // Lines that are still to be shown would be dropped.
    bars.update();
    bars.stop();
  };
  return { advance, say, stop };
}

export function startProgress(done: number, total: number): BenchProgress {
  return (isTerminal(process.stderr) ? barProgress : lineProgress)(done, total);
}
