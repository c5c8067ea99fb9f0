import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { hashOf } from "../../src/campaign/record.js";
import { Store } from "../../src/campaign/store.js";
import { buildReport } from "../../src/report/report.js";
import { loadResults } from "../../src/report/results.js";
import { scratchFolder } from "../support/command.js";

export const TIME_LIMIT = 15;

/** Names that would act in HTML, in a spreadsheet or in LaTeX if they were not kept as text. */
export const ODD_NAMES = [
  '</script><img src=x onerror="document.title=1">',
  "=HYPERLINK(1)+2;3",
  "[50% & $x_1^2$] \\input{a} #~",
  "<!-- ]]> &amp; 'é' ≤",
];

function recordOf(run, place) {
  const { instance = "p", method = "m", repeat = 1, status = "feasible", ...rest } = run;
  const { family = "f", dimension, hash = "h", flags = [], ...result } = rest;
  const { seconds = 1, nodes, rootBound, ...answer } = result;
  const hasAnswer = status !== "crashed" && status !== "memory";
  return {
    format: 1,
    key: hashOf(instance, hash, method, repeat),
    instance: { name: instance, hash, family, dimension, model: "m.qla", data: [], param: [] },
    method: { name: method, hash: "h", flags, timeLimit: TIME_LIMIT, memoryLimit: 100 },
    repeat,
    status,
    answer: hasAnswer ? { status, ...answer, stats: { seconds, nodes, rootBound } } : undefined,
    wallSeconds: seconds + 1,
    startedAt: new Date(1000 * place).toISOString(),
    versions: { qlac: "0.1.0" },
    machine: { host: "h", processor: "p", cores: 1, megabytes: 1024, system: "s" },
  };
}

/** A results folder with these runs, each given by what sets it apart. */
export function resultsWith(runs) {
  const store = new Store(scratchFolder());
  for (const record of runs.map(recordOf)) {
    mkdirSync(dirname(store.fileOf(record.key)), { recursive: true });
    writeFileSync(store.fileOf(record.key), JSON.stringify(record));
  }
  return store.folder;
}

export const reportOn = (runs, shift = 1) => buildReport(loadResults(resultsWith(runs)), shift);

/** Each line as an object, by the columns' keys. */
export function linesOf({ columns, rows }) {
  return rows.map((row) => Object.fromEntries(columns.map(({ key }, at) => [key, row[at]])));
}

/** Every odd name as an instance, a family and a method. The last method is wrong. */
export function oddRuns() {
  return ODD_NAMES.flatMap((instance, dimension) =>
    ODD_NAMES.map((method, place) => ({
      instance,
      family: instance,
      dimension,
      method,
      status: "optimal",
      objective: place === ODD_NAMES.length - 1 ? -2 : -1,
      rootBound: -5,
      seconds: 1 + ((place + dimension) % 3),
    })),
  );
}
