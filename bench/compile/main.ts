// Runs the parts that are named as arguments, or all.
import { timeLargeModels } from "./large.js";
import { timeNetworks } from "./network.js";
import { timeRefusals } from "./refusals.js";

const PARTS = new Map([
  ["large", timeLargeModels],
  ["network", timeNetworks],
  ["refusals", timeRefusals],
]);

const named = process.argv.slice(2);
for (const name of named.length > 0 ? named : PARTS.keys()) {
  const run = PARTS.get(name);
  if (!run) throw new Error(`The parts are ${[...PARTS.keys()].join(", ")}.`);
  for (const miss of run()) {
    console.error(`Missed: ${miss}.`);
    process.exitCode = 1;
  }
  console.log();
}
