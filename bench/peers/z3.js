// Z3 on qlac's SMT-LIB export, in which each disjunction stands as it is. `--form integer`
// declares integer variables, which is right for a job shop or a strip packing, and often faster.
import { spawnSync } from "node:child_process";
import { answer, compiled, form, timed, timeLimit } from "./peer.js";

/** A term such as `7`, `(- 7.0)` or `(/ 7.0 2.0)`. */
function valueOf(term) {
  const [numerator, denominator = 1] = term.match(/[\d.]+/g).map(Number);
  return ((term.includes("-") ? -1 : 1) * numerator) / denominator;
}

// Z3 is faster when it chooses its own tactics than when it is told the logic.
const exported = (await compiled({ target: "smtlib" })).replace(/^\(set-logic .*/m, "");
const script =
  form === "integer" ? exported.replaceAll(" Real)", " Int)").replace(/\.0\b/g, "") : exported;
const goal = /^\((?:minimize|maximize) (.*)\)$/m.exec(script)?.[1];
const question = script.slice(0, script.indexOf("(check-sat)"));
const input = `${question}(check-sat)\n${goal ? `(eval ${goal})` : ""}\n`;

const timeout = Math.ceil(1000 * timeLimit);
const [{ stdout, error }, seconds] = await timed(() =>
  spawnSync("z3", ["-in"], { input, encoding: "utf8", timeout, killSignal: "SIGKILL" }),
);
if (error && error.code !== "ETIMEDOUT") throw error;

const [verdict, ...value] = stdout.split("\n");
if (error) answer({ status: "limit", seconds });
else if (verdict === "unsat") answer({ status: "infeasible", seconds });
else if (verdict !== "sat") throw new Error(`Z3 printed ${stdout}`);
else if (goal) answer({ status: "optimal", objective: valueOf(value.join(" ")), seconds });
else answer({ status: "feasible", seconds });
