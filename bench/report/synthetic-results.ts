import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { describeEnvironment } from "../../src/campaign/environment.js";
import { FORMAT, hashOf, type Answer, type RunRecord } from "../../src/campaign/record.js";
import { Store } from "../../src/campaign/store.js";
import { Random } from "../../src/generate/random.js";

const METHOD_COUNT = 4;
const FAMILY_COUNT = 3;
const TIME_LIMIT = 60;

function inventedAnswer(dimension: number, method: number, random: Random): Answer {
  const seconds = 0.001 * (1.1 + 0.07 * method) ** dimension * 2 ** (random.integer(0, 300) / 100);
  const rootBound = 100 - random.integer(10, 30 + 10 * method);
  const stats = {
    seconds: Math.min(seconds, TIME_LIMIT),
    nodes: Math.ceil(1e3 * seconds),
    rootBound,
  };
  if (seconds > TIME_LIMIT) return { status: "limit", bound: rootBound, stats };
  const values = { x: random.vector(dimension, -99, 99) };
  return { status: "optimal", objective: 100, bound: 100, values, stats };
}

/** Fills a results folder with made-up runs, as input for timing the report. */
export function writeSyntheticResults(folder: string, runCount: number): void {
  const [store, random, environment] = [new Store(folder), new Random(1), describeEnvironment()];
  const methods = Array.from({ length: METHOD_COUNT }, (_, index) => ({
    name: `method ${index + 1}`,
    hash: hashOf(index),
    flags: [],
    timeLimit: TIME_LIMIT,
    memoryLimit: 4096,
  }));
  const instances = Array.from({ length: runCount / METHOD_COUNT }, (_, index) => ({
    name: `instance-${index + 1}`,
    hash: hashOf(index),
    dimension: 4 * random.integer(1, 10),
    family: `family ${1 + (index % FAMILY_COUNT)}`,
    model: "model.qla",
    data: [],
    param: [],
  }));
  store.updateIndex({ title: "Made-up runs", instances, methods });
  for (const instance of instances) {
    methods.forEach((method, index) => {
      const answer = inventedAnswer(instance.dimension, index, random);
      const record: RunRecord = {
        format: FORMAT,
        key: hashOf(instance.name, method.name),
        instance,
        method,
        repeat: 1,
        status: answer.status,
        answer,
        wallSeconds: answer.stats.seconds + 0.1,
        startedAt: new Date().toISOString(),
        ...environment,
      };
      // Not `store.save`, which waits for the disk each time.
      const file = store.fileOf(record.key);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, JSON.stringify(record));
    });
  }
}
