import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Store } from "../../src/campaign/store.js";
import { qlac, scratchFolder } from "../support/command.js";

/** The optimum is n + 1. */
export const MODEL = "param n = 1\nvar x in [0, 100]\nx >= n + 1 or x >= n + 2\nminimize x\n";

export const ANSWER = `echo '{"status": "feasible", "bound": null, "stats": {"seconds": 0.5}}'`;

/** A method that is a few lines of shell, and so starts much faster than a solver. */
export function shellMethod(name, script, settings = {}) {
  return { name, command: ["sh", "-c", script, "method"], ...settings };
}

/** Notes the arguments of each start in the file `starts`. */
export const LOGGING = shellMethod("logging", `echo "$*" >> starts; ${ANSWER}`);

export function campaignFolder(campaign, files = {}) {
  const whole = { instances: ["model.qla"], methods: [LOGGING], ...campaign };
  return scratchFolder({ "model.qla": MODEL, "campaign.json": JSON.stringify(whole), ...files });
}

export const BENCH = ["bench", "campaign.json", "-o", "results"];

export const bench = (cwd, ...flags) => qlac([...BENCH, ...flags], { cwd });

export function storedRuns(folder, results = "results") {
  const damaged = (file) => {
    throw new Error(`${file} is damaged`);
  };
  const label = ({ instance, method, repeat }) => `${instance.name} ${method.name} ${repeat}`;
  const records = [...new Store(join(folder, results)).records(damaged)];
  return records.sort((first, second) => label(first).localeCompare(label(second)));
}

export function linesOf(folder, name) {
  const file = join(folder, name);
  return existsSync(file) ? readFileSync(file, "utf8").split("\n").slice(0, -1) : [];
}

/** For `expect.poll`, on a machine that may be very busy. */
export const PATIENTLY = { timeout: 90_000, interval: 50 };
