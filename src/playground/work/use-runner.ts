import { useEffect, useRef, useState } from "preact/hooks";
import { compareIn, ranOutOfTime, solveIn } from "../../api/worker/calls.js";
import type { RemoteModel } from "../../api/worker/remote-model.js";
import type { SolveOptions, SolveProgress } from "../../solve/options.js";
import type { Comparison, ReportedDiagnostic, Result } from "../../solve/result.js";
import type { Project, Settings } from "../project/project.js";
import { diagnosticsOf, modelOf } from "./model.js";
import { runProof, type Proof } from "./proof.js";

export interface Sample extends SolveProgress {
  readonly seconds: number;
}

export interface Run {
  /** As they were when it started. */
  readonly files: Project["files"];
  readonly model: RemoteModel;
  readonly samples: readonly Sample[];
  readonly result?: Result;
  readonly wasStopped?: boolean;
}

export interface Contest {
  readonly files: Project["files"];
  readonly comparison?: Comparison;
  readonly faults?: readonly ReportedDiagnostic[];
}

type Task = "solve" | "compare" | "prove";

export interface Runner {
  readonly run?: Run;
  readonly contest?: Contest;
  readonly proof?: Proof;
  readonly busyWith?: Task;
  solve(project: Project): void;
  compare(project: Project): void;
  /** Verifies the certificate, or without one makes one first. */
  prove(project: Project, certificate?: string): void;
  stop(): void;
}

const MOST_SAMPLES = 400;
const MOST_SOLUTIONS = 100;
const REDRAW_MILLISECONDS = 100;

function optionsOf({ method, timeLimit, all }: Settings): SolveOptions {
  return {
    timeLimit,
    explain: true,
    ...(all ? { maxSolutions: MOST_SOLUTIONS } : { duals: true }),
    ...(method !== "native" && { formulation: method }),
  };
}

/** Of a stretch without change only the ends are kept, and of too many samples every other. */
function withSample(samples: readonly Sample[], next: Sample): Sample[] {
  const isLevel = (sample?: Sample): boolean =>
    sample !== undefined && sample.objective === next.objective && sample.bound === next.bound;
  const kept = isLevel(samples.at(-1)) && isLevel(samples.at(-2)) ? samples.slice(0, -1) : samples;
  return [...(kept.length < MOST_SAMPLES ? kept : kept.filter((_, k) => k % 2 === 0)), next];
}

async function runSolve(
  { files, settings }: Project,
  signal: AbortSignal,
  show: (run: Run) => void,
): Promise<void> {
  const model = modelOf(files);
  let started = performance.now();
  let samples: readonly Sample[] = [];
  const note = (news: Partial<SolveProgress>): void => {
    const seconds = (performance.now() - started) / 1000;
    samples = withSample(samples, { nodes: 0, ...samples.at(-1), ...news, seconds });
  };
  const draw = (): void => show({ files, model, samples });
  draw();
  let timer: ReturnType<typeof setInterval> | undefined;
  let result: Result;
  try {
    await model.call("diagnostics", { signal, timeLimit: settings.timeLimit });
    started = performance.now();
    timer = setInterval(() => (note({}), draw()), REDRAW_MILLISECONDS);
    result = await solveIn(model, {
      ...optionsOf(settings),
      signal,
      onProgress: ({ nodes, bound }) => note({ nodes, bound }),
      onPoint: ({ objective }) => note({ objective }),
    });
    note({ nodes: result.stats.nodes, objective: result.objective, bound: result.bound });
  } catch (failure) {
    const diagnostics = signal.aborted ? [] : diagnosticsOf(failure);
    const status = signal.aborted || ranOutOfTime(failure) ? "limit" : "error";
    result = { status, stats: { nodes: 0, seconds: 0 }, diagnostics };
  }
  clearInterval(timer);
  show({ files, model, samples, result, wasStopped: signal.aborted });
}

async function runCompare(
  { files, settings: { timeLimit } }: Project,
  signal: AbortSignal,
  show: (contest: Contest) => void,
): Promise<void> {
  const onRun = (comparison: Comparison): void => show({ files, comparison });
  show({ files });
  try {
    const formulations = ["bigm", "hull"] as const;
    onRun(await compareIn(modelOf(files), { formulations, timeLimit, signal, onRun }));
  } catch (failure) {
    show({ files, faults: diagnosticsOf(failure) });
  }
}

/** One task at a time: a new one takes the place of one that is running. */
export function useRunner(): Runner {
  const [run, setRun] = useState<Run>();
  const [contest, setContest] = useState<Contest>();
  const [proof, setProof] = useState<Proof>();
  const [busyWith, setBusyWith] = useState<Runner["busyWith"]>();
  const stopper = useRef<AbortController>(undefined);
  const signals = useRef<Partial<Record<Task, AbortSignal>>>({});
  const stop = (): void => stopper.current?.abort();
  useEffect(() => stop, []);

  const starter =
    <State>(
      kind: Task,
      work: (project: Project, signal: AbortSignal, show: (state: State) => void) => Promise<void>,
      show: (state: State) => void,
    ) =>
    (project: Project): void => {
      stop();
      const { signal } = (stopper.current = new AbortController());
      signals.current[kind] = signal;
      setBusyWith(kind);
      void work(project, signal, (state) => signals.current[kind] === signal && show(state)).then(
        () => stopper.current?.signal === signal && setBusyWith(undefined),
      );
    };

  const [solve, compare] = [
    starter("solve", runSolve, setRun),
    starter("compare", runCompare, setContest),
  ];
  const prove: Runner["prove"] = (project, certificate) =>
    starter<Proof>(
      "prove",
      (same, signal, show) => runProof(same, certificate, signal, show),
      setProof,
    )(project);
  return { run, contest, proof, busyWith, solve, compare, prove, stop };
}
