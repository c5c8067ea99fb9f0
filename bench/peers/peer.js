// A peer takes the arguments that a campaign gives to `qlac solve`, and prints the same JSON.
// The peers are plain JavaScript, so that a run's time and memory include no TypeScript loader.
import { readFileSync } from "node:fs";
import { performance } from "node:perf_hooks";
import { parseArgs } from "node:util";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    data: { type: "string" },
    "time-limit": { type: "string" },
    json: { type: "boolean" },
    form: { type: "string" },
  },
});

/** The same as qlac's. */
export const GAP = 1e-6;
export const timeLimit = Number(flags["time-limit"]);
export const data = JSON.parse(readFileSync(flags.data, "utf8"));
/** Which of a peer's formulations to use. */
export const form = flags.form;

/** The instance as qlac exports it. */
export async function compiled(options) {
  const { load, compile } = await import("../../dist/index.js");
  const model = await load(readFileSync(positionals[0], "utf8"), { data });
  return (await compile(model, options)).text;
}

/** Only the solver's own work is timed: building its model is free to a peer. */
export async function timed(solve) {
  const started = performance.now();
  const value = await solve();
  return [value, (performance.now() - started) / 1000];
}

/** Ends the process too. `process.exit` would wait for seconds of WebAssembly compilation. */
export function answer({ seconds, nodes, ...result }) {
  const text = JSON.stringify({ ...result, stats: { seconds, nodes } });
  process.stdout.write(`${text}\n`, () => process.kill(process.pid, "SIGKILL"));
}
