import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import {
  isProven,
  troubleIn,
  type Answer,
  type RunRecord,
  type RunStatus,
} from "../campaign/record.js";
import { Store, type Index } from "../campaign/store.js";
import { saysBorrowed } from "../solve/agreement.js";
import { fail, warning, type Diagnostic } from "../syntax/diagnostic.js";

export type ReportedMethod = RunRecord["method"];

/** A stored run without its point, so that very many fit in memory. */
export interface ReportedRun {
  readonly method: ReportedMethod;
  readonly repeat: number;
  readonly status: RunStatus;
  readonly objective?: number;
  readonly bound?: number;
  readonly rootBound?: number;
  readonly nodes?: number;
  /** The solver's own time; missing when it gave no answer. */
  readonly seconds?: number;
  readonly variableCount?: number;
  readonly timeLimit: number;
  readonly wallSeconds: number;
  readonly peakMegabytes?: number;
  /** Its answer is that of a model whose continua were replaced by polytopes. */
  readonly approximate: boolean;
  /** Its certificate has been verified, for the status that it gave. */
  readonly proven: boolean;
  /** Its answer is not that of the solver that its method names. */
  readonly borrowed: boolean;
  readonly message?: string;
}

export interface InstanceRuns {
  readonly name: string;
  readonly family: string;
  readonly dimension?: number;
  readonly runs: ReportedRun[];
}

export interface Results {
  readonly title: string;
  readonly methods: readonly ReportedMethod[];
  readonly instances: readonly InstanceRuns[];
  /** How many runs were made with each machine and set of versions. */
  readonly environments: ReadonlyMap<string, number>;
  /** Runs on a model or method that has changed since. */
  readonly supersededCount: number;
  readonly diagnostics: readonly Diagnostic[];
}

/** The current version of each instance and method stands in `results`, in the campaign's order. */
export function loadResults(folder: string): Results {
  if (!existsSync(join(folder, "runs"))) {
    const hint = "give the folder that `qlac bench` wrote";
    fail("no-results", `${folder} holds no stored runs`, undefined, hint);
  }
  const store = new Store(folder);
  const index = store.readIndex();
  const versions = index ?? latestVersions(store);
  const instances = new Map(
    versions.instances.map((entry) => [entry.name, { ...entry, runs: [] as ReportedRun[] }]),
  );
  const methodHashes = new Map(versions.methods.map(({ name, hash }) => [name, hash]));
  const methods = new Map<string, ReportedMethod>();
  const environments = new Map<string, number>();
  const diagnostics: Diagnostic[] = [];
  const onDamaged = (file: string): void => {
    const hint = "run the campaign again to replace it";
    diagnostics.push(warning("damaged-run", `${file} is damaged and left out`, undefined, hint));
  };
  let supersededCount = 0;

  for (const record of store.records(onDamaged)) {
    const instance = instances.get(record.instance.name);
    const { name, hash } = record.method;
    if (instance?.hash !== record.instance.hash || methodHashes.get(name) !== hash) {
      supersededCount++;
      continue;
    }
    const method = methods.get(name) ?? record.method;
    method.timeLimit = Math.max(method.timeLimit, record.method.timeLimit);
    methods.set(name, method);
    instance.runs.push(summaryOf(record, method));
    const environment = environmentOf(record);
    environments.set(environment, (environments.get(environment) ?? 0) + 1);
  }
  if (methods.size === 0) fail("no-results", `${folder} holds no runs of the current campaign`);
  return {
    title: index?.title ?? basename(resolve(folder)),
    methods: versions.methods.flatMap(({ name }) => methods.get(name) ?? []),
    instances: [...instances.values()].filter(({ runs }) => runs.length > 0),
    environments,
    supersededCount,
    diagnostics,
  };
}

/** Without an index, as when runs were copied together, the latest run of each name decides. */
function latestVersions(store: Store): Omit<Index, "title"> {
  const stamped = Array.from(
    store.records(() => {}),
    ({ startedAt, instance, method }) => ({ time: Date.parse(startedAt), instance, method }),
  ).sort((first, second) => first.time - second.time);
  const lastOfEach = <Entry extends { name: string }>(entries: Entry[]): Entry[] => [
    ...new Map(entries.map((entry) => [entry.name, entry])).values(),
  ];
  return {
    instances: lastOfEach(stamped.map(({ instance }) => instance)),
    methods: lastOfEach(stamped.map(({ method }) => method)),
  };
}

/** The point tells it exactly. Without one, a solver's columns may include some that it added. */
function variableCountIn(answer?: Answer): number | undefined {
  if (!answer?.values) return answer?.stats.size?.columns;
  return Object.values(answer.values).flat(Infinity).length;
}

function summaryOf(record: RunRecord, method: ReportedMethod): ReportedRun {
  const { repeat, status, answer, wallSeconds, peakMegabytes } = record;
  const borrowing = answer?.diagnostics?.find(saysBorrowed);
  return {
    method,
    repeat,
    status,
    objective: answer?.objective,
    bound: answer?.bound,
    rootBound: answer?.stats.rootBound,
    nodes: answer?.stats.nodes,
    seconds: answer?.stats.seconds,
    variableCount: variableCountIn(answer),
    timeLimit: record.method.timeLimit,
    wallSeconds,
    peakMegabytes,
    approximate: answer?.approximation !== undefined,
    proven: isProven(record),
    borrowed: borrowing !== undefined,
    message: troubleIn(record) ?? borrowing?.message,
  };
}

function environmentOf({ machine, versions }: RunRecord): string {
  const programs = Object.entries(versions).map((entry) => entry.join(" "));
  const memory = `${Math.round(machine.megabytes / 1024)} GB`;
  return `${machine.processor}, ${machine.cores} cores, ${memory}, ${machine.system}; ${programs.join(", ")}`;
}
