// Times how long `qlac check` takes to refuse a model.
import { measure, withFiles } from "./measure.js";
import { LONG_AND_OVERSIZED, OVERSIZED } from "./oversized.js";

const MOST_SECONDS = 2;
const MOST_MEGABYTES = 500;
const TARGET = `${MOST_SECONDS} s and ${MOST_MEGABYTES} MB`;

/** Prints a table, and gives the misses. */
export function timeRefusals(): string[] {
  const misses: string[] = [];
  console.log(`| Refused | Code | Seconds | Peak memory (MB) | Within ${TARGET} |`);
  console.log("| --- | --- | ---: | ---: | --- |");
  for (const [name, make] of Object.entries({ ...OVERSIZED, ...LONG_AND_OVERSIZED })) {
    const { model, files, data } = make();
    const command = ["check", "model.qla", ...(data ? ["--data", data] : [])];
    const { seconds, megabytes, stderr } = withFiles({ "model.qla": model, ...files }, (folder) =>
      measure(folder, command),
    );
    const [, code] = /error\[([a-z-]+)\]/.exec(stderr) ?? [];
    if (!code) throw new Error(`${name} got no diagnostic: ${stderr}`);
    const isMet = seconds <= MOST_SECONDS && megabytes <= MOST_MEGABYTES;
    const cells = [name, code, seconds.toFixed(2), megabytes.toFixed(0), isMet ? "yes" : "no"];
    console.log(`| ${cells.join(" | ")} |`);
    if (!isMet) misses.push(`${name}: at most ${TARGET}`);
  }
  return misses;
}
