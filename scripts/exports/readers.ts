// Solves an exported file as its user would: with a solver's own reader and default settings.
import highsPackage from "highs";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The optimum, "infeasible", or the solver's log when it reached neither or disliked the file. */
type Reader = (text: string, format: "lp" | "mps") => number | string;

const TIMEOUT_MILLISECONDS = 60_000;

function runOn(text: string, file: string, command: string, args: readonly string[]): string {
  const folder = mkdtempSync(join(tmpdir(), "qlac-export-"));
  const solution = join(folder, "solution");
  try {
    writeFileSync(join(folder, file), text);
    writeFileSync(solution, "");
    const options = { cwd: folder, encoding: "utf8", timeout: TIMEOUT_MILLISECONDS } as const;
    const { stdout, error } = spawnSync(command, [...args, solution], options);
    if (error) throw error;
    return `${stdout}\n${readFileSync(solution, "utf8")}`;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const readByCbc: Reader = (text, format) => {
  const file = `model.${format}`;
  const log = runOn(text, file, "cbc", [file, "-solve", "-solution"]);
  if (/^###|[1-9]\d* errors/m.test(log)) return log;
  if (/^(Integer i|I)nfeasible - objective value/m.test(log)) return "infeasible";
  const optimum = [...log.matchAll(/^Optimal - objective value (\S+)/gm)].at(-1);
  return optimum ? Number(optimum[1]) : log;
};

export const readByGlpk: Reader = (text, format) => {
  const flag = format === "lp" ? "--lp" : "--freemps";
  const log = runOn(text, "model", "glpsol", [flag, "model", "--write"]);
  if (log.includes("warning")) return log;
  if (/NO (PRIMAL |INTEGER )?FEASIBLE SOLUTION/.test(log)) return "infeasible";
  const optimum = /^s (?:mip \d+ \d+ o|bas \d+ \d+ f f) (\S+)/m.exec(log);
  return optimum ? Number(optimum[1]) : log;
};

const highs = await (highsPackage as unknown as typeof highsPackage.default)();

export const readByHighs: Reader = (text, format) => {
  const model = highs.createModel({ format, data: text });
  try {
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    const { modelStatus } = model.run();
    if (modelStatus === highs.constants.modelStatus.optimal) return model.getObjectiveValue();
    const isInfeasible = modelStatus === highs.constants.modelStatus.infeasible;
    return isInfeasible ? "infeasible" : `model status ${modelStatus}`;
  } finally {
    model.dispose();
  }
};
