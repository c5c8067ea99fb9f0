// Any program that speaks AMPL's protocol: D. M. Gay, "Hooking Your Solver to AMPL" (1997).
import { basename, resolve } from "node:path";
import { parseAmplSolution } from "../../milp/ampl-solution.js";
import { withoutResult, type BackEnd, type BackEndAnswer } from "../../milp/back-end.js";
import type { Milp } from "../../milp/milp.js";
import { writeNl, type NlFile } from "../../milp/writers/nl.js";
import { loadInstalled, optionLines, refusalIn, type FinishedRun } from "./installed.js";

const STUB = "model";
/** By the hundreds of the code that ends a solution file. The second is "solved, with a doubt". */
const STATUSES = ["optimal", "optimal", "infeasible", "no-optimum", "limit"] as const;

export function loadAsl(program: string): Promise<BackEnd> {
  const name = basename(program).replace(/\.exe$/i, "");
  return loadInstalled({
    title: name,
    // It runs in a folder of its own, from which a relative path would lead nowhere.
    command: basename(program) === program ? program : resolve(program),
    installer: "its makers' installer, or give its path after `asl:`",
    probe: ["-v"],
    prepare: (milp, { start, options, careful }) => {
      const model = writeNl(milp, careful ? unevenStart(milp) : start);
      const variable = `${name}_options`;
      const words = Object.entries(options).map(([option, value]) =>
        /\s/.test(String(value)) ? `${option}="${value}"` : `${option}=${value}`,
      );
      return {
        // SCIP alone does not read the variable.
        files: { [`${STUB}.nl`]: model.text, "scip.set": optionLines(options) },
        args: () => [STUB, "-AMPL"],
        environment: { [variable]: [process.env[variable] ?? [], words].flat().join(" ") },
        read: (run) => read(run, model),
      };
    },
  });
}

/** A solver starts from 0, where a norm or a root has no slope. This point has no two entries alike. */
function unevenStart({ columns }: Milp): number[] {
  return columns.map(({ lower, upper }, j) => {
    const share = ((j + 1) * Math.SQRT2) % 1;
    const width = Math.min(1, upper - lower);
    return Math.min(Math.max(0, lower), upper - width) + share * width;
  });
}

async function read(
  run: FinishedRun,
  { order, pointAt }: NlFile,
): Promise<BackEndAnswer | undefined> {
  const text = (await run.file(`${STUB}.sol`)).toString().replaceAll("\r", "");
  const solution = parseAmplSolution(text);
  const refusal = refusalIn(
    run,
    /unknown (keyword|option|parameter)|bad value|not a valid|invalid (?!number)/i,
  );
  if (refusal || !solution) return refusal;
  const { message, code, values } = solution;
  const point = values.length === order.length ? pointAt(values) : undefined;
  const status = STATUSES[Math.floor(code / 100)] ?? "failed";
  // The protocol has no bound. AMPL's drivers of MILP solvers add one under the option `bestbound=1`.
  const bound = Number(/^bestbound\n0 (\S+)/m.exec(text)?.[1]);
  return {
    ...withoutResult(status, message.trim().split("\n")[0]),
    point,
    bound: Number.isFinite(bound) ? bound : -Infinity,
  };
}
