import loadHighs from "highs";
import type { Linear, LinearProgram } from "../../src/lp/simplex.js";

const highs = await loadHighs();

export type Verdict = number | "infeasible" | "unbounded";

function sum({ indices, coefficients }: Linear): string {
  const terms = indices.map((j, k) => {
    return `${coefficients[k] < 0 ? "-" : "+"} ${Math.abs(coefficients[k])} x${j}\n`;
  });
  return terms.join(" ") || "0 x0";
}

function lpText({ cost, lower, upper, rows }: LinearProgram): string {
  const indices = Array.from(cost, (_, j) => j);
  const number = (value: number) => String(value).replace("Infinity", "inf");
  return [
    `Minimize\n obj: ${sum({ indices, coefficients: Array.from(cost) })}`,
    "Subject To",
    ...rows.flatMap((row) => [
      row.lower > -Infinity ? `${sum(row)} >= ${row.lower}` : "",
      row.upper < Infinity ? `${sum(row)} <= ${row.upper}` : "",
    ]),
    "Bounds",
    ...indices.map((j) => `${number(lower[j])} <= x${j} <= ${number(upper[j])}`),
    "End",
  ].join("\n");
}

/** What HiGHS makes of an LP. Feasibility is asked first, so the two failures cannot be confused. */
export function verdictOfHighs(lp: LinearProgram): Verdict {
  const solve = (cost: ArrayLike<number>) =>
    highs.solve(lpText({ ...lp, cost }), { presolve: "off" });
  if (solve(Array.from(lp.cost, () => 0)).Status === "Infeasible") return "infeasible";
  const { Status, ObjectiveValue } = solve(lp.cost);
  return Status === "Optimal" ? ObjectiveValue : "unbounded";
}
