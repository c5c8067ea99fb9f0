// `npm run bench`: qlac against its peers. Each suite is a campaign; docs/benchmarks.md has the method.
import { Argument, Command } from "commander";
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Plan } from "../../src/campaign/plan.js";
import { writeStored } from "../../src/campaign/store.js";
import { EXIT } from "../../src/cli/exit-status.js";
import { positiveInteger } from "../../src/cli/flag-values.js";
import { packagePath } from "../../src/node/package-path.js";
import { describeClaim, findDisagreements } from "../../src/report/disagreements.js";
import { loadResults, type Results } from "../../src/report/results.js";
import { scoreInstances } from "../../src/report/scores.js";
import { race, raceReport, RACES, type RaceName } from "./field.js";
import { suiteTable, TABLE_KEY, verdictTable } from "./markdown.js";
import { needsOrTools } from "./methods.js";
import { planSuite, runSuite } from "./run-suite.js";
import { methodsOf, SUITES, type SuiteName } from "./suites.js";
import { verdictsOn } from "./targets.js";

const SUITE_NAMES = Object.keys(SUITES) as SuiteName[];
const RACE_NAMES = Object.keys(RACES) as RaceName[];
/** The solver is tuned on seeds below 1000. */
const FIRST_FRESH_SEED = 1001;

interface Flags {
  readonly seed: number;
  readonly output: string;
  readonly printOnly?: boolean;
}

function installOrTools(): void {
  const cwd = packagePath("bench");
  if (existsSync(join(cwd, "node_modules", "or-tools-wasm"))) return;
  execFileSync("npm", ["ci", "--no-audit", "--no-fund"], { cwd, stdio: ["ignore", 2, 2] });
}

function disagreementsIn(results: readonly Results[]): string[] {
  return findDisagreements(results.flatMap(({ instances }) => instances)).map(
    ({ instance, runs }) =>
      `**Answers disagree** on ${instance}: ${runs.map(describeClaim).join("; ")}`,
  );
}

function sectionsOn(results: ReadonlyMap<SuiteName, Results>, disagreements: string[]): string[] {
  if (results.size === 0) return disagreements;
  const measured = new Map([...results].map(([name, suite]) => [name, scoreInstances(suite)]));
  const machines = new Set([...results.values()].flatMap((one) => [...one.environments.keys()]));
  return [
    verdictTable(verdictsOn(measured)),
    ...(disagreements.length > 0 ? disagreements : ["No answer contradicts another."]),
    `Measured on ${[...machines].join(", and on ")}.`,
    TABLE_KEY,
    ...[...measured].map(([name, instances]) => suiteTable(SUITES[name], instances)),
  ];
}

async function bench(chosen: string[], { seed, output, printOnly }: Flags): Promise<void> {
  const isChosen = (name: string): boolean =>
    chosen.length > 0 ? chosen.includes(name) : name !== "smoke";
  const names = SUITE_NAMES.filter(isChosen);
  const folder = resolve(output, `seed-${seed}`);
  if (!printOnly && names.flatMap((name) => methodsOf(SUITES[name])).some(needsOrTools)) {
    installOrTools();
  }
  const interruption = new AbortController();
  process.on("SIGINT", () => interruption.abort());
  const hasRuns = ({ runs, store }: Plan): boolean => runs.some(({ key }) => store.find(key));

  const races = RACE_NAMES.filter(isChosen);
  for (const name of printOnly ? [] : races) await race(name, folder, seed);
  const results = new Map<SuiteName, Results>();
  for (const name of names) {
    const plan = planSuite(SUITES[name], join(folder, name), seed);
    if (!plan) console.error(`Skipping ${name}, whose instances are in ../shared`);
    else if (!printOnly && !interruption.signal.aborted) {
      console.error(`[${Math.round(performance.now() / 1000)} s] ${SUITES[name].title}`);
      await runSuite(SUITES[name], plan, interruption.signal);
    }
    if (plan && hasRuns(plan)) results.set(name, loadResults(plan.store.folder));
  }

  const reports = races.map((name) => raceReport(name, folder));
  const disagreements = [
    ...reports.flatMap(({ wrong }) => wrong).map((id) => `**Wrong answer** on ${id}`),
    ...disagreementsIn([...results.values()]),
  ];
  const sections = [
    ...reports.flatMap((report) => report.sections),
    ...sectionsOn(results, disagreements),
  ];
  const markdown = `${sections.join("\n\n")}\n`;
  writeStored(join(folder, "benchmarks.md"), markdown);
  process.stdout.write(markdown);
  if (disagreements.length > 0) process.exitCode = EXIT.undecided;
  else if (interruption.signal.aborted) process.exitCode = EXIT.interrupted;
}

await new Command("npm run bench --")
  .addArgument(
    new Argument("[suites...]", "by default, all but smoke").choices([
      ...RACE_NAMES,
      ...SUITE_NAMES,
    ]),
  )
  .option("--seed <number>", "of the first generated instance", positiveInteger, FIRST_FRESH_SEED)
  .option("-o, --output <folder>", "where the runs are kept", "results/bench")
  .option("--print-only", "print the tables for the stored runs, and make none")
  .action(bench)
  .parseAsync();
