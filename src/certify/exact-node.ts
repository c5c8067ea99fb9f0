// A node that doubles cannot decide: its LP is solved in fractions. That refutes it, or gives a point
// which is a solution or shows what to split.
import type { LpStatus } from "../lp/simplex.js";
import { floor, fraction } from "../model/fraction.js";
import { truthsAt, type Point } from "../verify/point.js";
import type { Literal } from "../verify/atoms.js";
import type { Inequality } from "./atoms.js";
import { solveExactly } from "./exact-lp.js";
import type { Prover } from "./prover.js";
import { byTightness } from "./solutions.js";
import { missedWay } from "./splits.js";

/** Those in force, with the LP's basis first. */
function rowsOf({ trail, proof, relaxation }: Prover, status: LpStatus): Inequality[] {
  const rows = trail.literals
    .filter((literal) => proof.atoms.at(literal).kind === "row")
    .map((literal) => proof.atoms.inequality(literal))
    .filter(({ exact }) => !exact.isStrict);
  if (status === "trouble") return rows;
  const binding = new Set(status === "unbounded" ? [] : relaxation.combination(status).rows);
  const { tight, loose } = byTightness(
    rows,
    status === "infeasible" ? relaxation.point : relaxation.readPoint(),
  );
  for (const row of status === "optimal" ? tight : []) {
    if (row.indices.length === 1 && !relaxation.lp.isBasic(row.indices[0])) binding.add(row);
  }
  return [...tight, ...loose].sort((a, b) => Number(binding.has(b)) - Number(binding.has(a)));
}

export function settleExactly(prover: Prover, status: LpStatus): void {
  const { statement, proof, trail, solutions, cutoff } = prover;
  const rows = rowsOf(prover, status).filter((row) => row !== cutoff);
  prover.techniques.used.add("exact-lp");
  const goal = cutoff ?? solutions.gain;
  const exact = rows.map((row) => row.exact);
  const outcome = solveExactly(statement.isInteger.length, exact, goal.exact, prover.deadline);
  if (!outcome) return;
  if (outcome.status !== "unbounded" && (cutoff || outcome.status === "infeasible")) {
    const conflict = proof.refuteExactly([...rows, goal], outcome.multipliers);
    if (conflict) return prover.learning.resolve(conflict);
  }
  if (outcome.status === "infeasible") throw new Error("an exact LP's multipliers prove nothing");
  const ray = outcome.status === "unbounded" ? outcome.ray : undefined;
  const split = splitAt(prover, outcome.point, ray);
  if (split) return trail.decide(split);
  if (ray) return void ([solutions.point, solutions.ray] = [outcome.point, ray]);
  if (!solutions.offer(outcome.point)) throw new Error("a point below the cutoff is no better");
  prover.demandBetter();
}

/** An open literal that does not hold at the point, or not all along the ray; none for a solution. */
function splitAt(prover: Prover, point: Point, ray?: readonly bigint[]): Literal | undefined {
  const { statement, propagation } = prover;
  const { values, denominator } = point;
  const holds = truthsAt(statement, point, ray);
  const way = missedWay(prover, (literal) => Number(!holds(literal)), 0);
  if (way) return way;
  const column = values.findIndex(
    (value, j) => statement.isInteger[j] && value % denominator !== 0n,
  );
  if (column < 0) return undefined;
  const below = floor(fraction(values[column], denominator));
  // The side towards zero comes first, so that a search without bounds does not drift away.
  const literal = propagation.literalFor(propagation.boundRow(2 * column + 1, fraction(below)));
  return below < 0n ? -literal : literal;
}
