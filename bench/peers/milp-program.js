// The installed `highs` or `scip` program, as `--form` says, on qlac's big-M model.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { answer, compiled, form, GAP, timeLimit } from "./peer.js";

const PROGRAMS = {
  highs: {
    settings: `threads = 1\nmip_rel_gap = ${GAP}\ntime_limit = ${timeLimit}\n`,
    args: ["--options_file", "settings", "model.lp"],
    solved: /^ *Status +Optimal/m,
    infeasible: /^ *Status +Infeasible/m,
    stopped: /^ *Status +Time limit reached/m,
    objective: /^ *Primal bound +(\S+)/m,
    seconds: /^ *Timing +(\S+)/m,
  },
  scip: {
    settings: `limits/gap = ${GAP}\nlimits/time = ${timeLimit}\n`,
    args: ["-s", "settings", "-c", "read model.lp optimize quit"],
    solved: /^SCIP Status.*\[(optimal solution found|gap limit reached)\]/m,
    infeasible: /^SCIP Status.*\[infeasible\]/m,
    stopped: /^SCIP Status.*\[time limit reached\]/m,
    objective: /^Primal Bound *: (\S+)/m,
    seconds: /^Solving Time \(sec\) *: (\S+)/m,
  },
};

const program = PROGRAMS[form];
const milp = JSON.parse(await compiled({ target: "milp", format: "json" }));
const cwd = mkdtempSync(join(tmpdir(), "qlac-peer-"));
let log;
try {
  writeFileSync(join(cwd, "model.lp"), await compiled({ target: "milp", format: "lp" }));
  writeFileSync(join(cwd, "settings"), program.settings);
  // The log decides, since `highs` ends with status 1 at a time limit.
  const run = spawnSync(form, program.args, { cwd, encoding: "utf8" });
  if (run.error) throw run.error;
  log = run.stdout + run.stderr;
} finally {
  rmSync(cwd, { recursive: true });
}

if (![program.stopped, program.infeasible, program.solved].some((end) => end.test(log))) {
  throw new Error(`${form} printed ${log}`);
}
const figure = (pattern) => Number(pattern.exec(log)[1]);
// The program's own clock leaves out its start-up.
const seconds = figure(program.seconds);
if (program.stopped.test(log)) answer({ status: "limit", seconds });
else if (program.infeasible.test(log)) answer({ status: "infeasible", seconds });
else if (milp.objective.sense === "feasibility") answer({ status: "feasible", seconds });
else answer({ status: "optimal", objective: figure(program.objective), seconds });
