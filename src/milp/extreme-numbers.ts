// Readers of files change numbers that are very large or very small, as a rule without a word.
import type { Origin } from "../model/model.js";
import { warning, type Diagnostic } from "../syntax/diagnostic.js";
import type { Milp } from "./milp.js";

const TAKEN_AS_INFINITE = 1e20;
const REFUSED_COEFFICIENT = 1e15;
const DROPPED_COEFFICIENT = 1e-9;

/** One warning for each way in which a reader would change the model, at the first place. */
export function extremeNumberWarnings({ columns, rows, objective }: Milp): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  const warn = (what: string, value: number, fate: string, { span }: Origin): void => {
    const message = `the file has the ${what} ${value}, which solvers ${fate}`;
    const hint = "choose units that bring the numbers nearer to 1, or use `qlac solve`";
    if (!found.has(fate)) found.set(fate, warning("extreme-number", message, span, hint));
  };
  const checkSize = (what: string, value: number, origin: Origin): void => {
    if (Math.abs(value) < TAKEN_AS_INFINITE || !Number.isFinite(value)) return;
    warn(what, value, "take as infinite", origin);
  };
  const checkSmall = (what: string, value: number, origin: Origin): void => {
    if (value !== 0 && Math.abs(value) <= DROPPED_COEFFICIENT) warn(what, value, "drop", origin);
  };
  for (const { lower, upper, origin } of columns) {
    checkSize("bound", lower, origin);
    checkSize("bound", upper, origin);
  }
  for (const { lower, upper, coefficients, origin } of rows) {
    checkSize("right-hand side", lower, origin);
    checkSize("right-hand side", upper, origin);
    for (const value of coefficients) {
      checkSmall("coefficient", value, origin);
      if (Math.abs(value) >= REFUSED_COEFFICIENT) warn("coefficient", value, "refuse", origin);
    }
  }
  objective.indices.forEach((j, k) => {
    checkSize("cost", objective.coefficients[k], columns[j].origin);
    checkSmall("cost", objective.coefficients[k], columns[j].origin);
  });
  if (columns.length > 0) checkSize("constant", objective.constant, columns[0].origin);
  return [...found.values()];
}
