// The field's problems against native HiGHS and SCIP. The instances and their race are in ../shared.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { formatRoughly } from "../../src/results/numbers.js";
import { packagePath } from "../../src/node/package-path.js";
import { writeCharges } from "./charges.js";
import { table } from "./markdown.js";

const RACE = packagePath("..", "shared", "race");
const TIME_LIMIT = 20;

interface Entry {
  readonly id: string;
  readonly family: string;
  readonly solved: boolean;
  readonly wrong: boolean;
  readonly seconds: number;
  readonly peer: number;
}

interface Race {
  readonly ratio: number;
  readonly ratios: Record<string, number>;
  readonly rows: readonly Entry[];
}

/** These are raced as a whole, and are no campaigns. */
export const RACES = {
  field: "The field's problems",
  charges: "Generated lot sizing and fixed-charge transport",
};
export type RaceName = keyof typeof RACES;

const fileIn = (folder: string, name: RaceName): string => join(folder, `${name}.json`);

export async function race(name: RaceName, folder: string, seed: number): Promise<void> {
  if (!existsSync(RACE)) return console.error(`Skipping ${name}, whose race is in ../shared`);
  mkdirSync(folder, { recursive: true });
  const flags = ["--seconds", `${TIME_LIMIT}`, "--json", fileIn(folder, name)];
  if (name === "charges") {
    flags.push(join(folder, name));
    await writeCharges(join(folder, name), seed);
  }
  spawnSync(process.execPath, [RACE, ...flags], { cwd: packagePath(), stdio: ["ignore", 2, 2] });
}

/** The tables of the stored race, by family and by instance, and the instances with a wrong answer. */
export function raceReport(
  name: RaceName,
  folder: string,
): { sections: string[]; wrong: string[] } {
  if (!existsSync(fileIn(folder, name))) return { sections: [], wrong: [] };
  const { ratio, ratios, rows } = JSON.parse(readFileSync(fileIn(folder, name), "utf8")) as Race;
  const summary = (label: string, entries: readonly Entry[], speedUp: number): string[] => [
    label,
    `${entries.length}`,
    `${entries.filter(({ solved }) => solved).length}`,
    `${entries.filter(({ peer }) => peer < TIME_LIMIT).length}`,
    `${formatRoughly(speedUp)}×`,
  ];
  const families = Object.entries(ratios)
    .sort((first, second) => second[1] - first[1])
    .map(([name, speedUp]) =>
      summary(
        name,
        rows.filter(({ family }) => family === name),
        speedUp,
      ),
    );
  const timeOf = (seconds: number): string =>
    seconds < TIME_LIMIT ? formatRoughly(seconds) : `> ${TIME_LIMIT}`;
  const sections = [
    `### ${RACES[name]} (limit ${TIME_LIMIT} s)`,
    table(
      ["Family", "Instances", "qlac solves", "Peers solve", "Speed-up"],
      [...families, summary("**All**", rows, ratio)],
      1,
    ),
    table(
      ["Instance", "qlac", "Faster peer"],
      rows.map(({ id, seconds, peer }) => [id, timeOf(seconds), timeOf(peer)]),
      1,
    ),
  ];
  return { sections, wrong: rows.filter(({ wrong }) => wrong).map(({ id }) => id) };
}
