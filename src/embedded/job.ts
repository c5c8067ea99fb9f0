// What passes between the main thread and the worker of an embedded solver.
import type { BackEndAnswer, BackEndSettings } from "../milp/back-end.js";
import type { Milp } from "../milp/milp.js";
import { secondsLeft } from "./stopping.js";

/** A MILP in typed arrays, which are quick to send. Row r has the entries from `starts[r]`. */
export interface Job extends Pick<
  BackEndSettings,
  "tolerance" | "gap" | "absoluteGap" | "careful" | "start" | "options"
> {
  readonly seconds: number;
  readonly constant: number;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly integer: Int32Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly coefficients: Float64Array;
}

/** An interim report is what stands if the worker has to be ended before its final one. */
export type Report =
  | { readonly kind: "ready" }
  | { readonly kind: "interim"; readonly news: Partial<BackEndAnswer>; readonly best: number }
  | { readonly kind: "final"; readonly answer: BackEndAnswer };

export function jobOf({ columns, rows, objective }: Milp, settings: BackEndSettings): Job {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, r) => (starts[r + 1] = starts[r] + row.indices.length));
  const indices = new Int32Array(starts[rows.length]);
  const coefficients = new Float64Array(indices.length);
  // `set` and `from` would be slow on many short rows, and no time limit stops this.
  rows.forEach((row, r) => {
    for (let k = 0; k < row.indices.length; k++) {
      indices[starts[r] + k] = row.indices[k];
      coefficients[starts[r] + k] = row.coefficients[k];
    }
  });
  const cost = new Float64Array(columns.length);
  objective.indices.forEach((j, k) => (cost[j] = objective.coefficients[k]));
  return {
    tolerance: settings.tolerance,
    gap: settings.gap,
    absoluteGap: settings.absoluteGap,
    careful: settings.careful,
    start: settings.start,
    options: settings.options,
    seconds: secondsLeft(settings),
    constant: objective.constant,
    cost,
    lower: new Float64Array(columns.map(({ lower }) => lower)),
    upper: new Float64Array(columns.map(({ upper }) => upper)),
    integer: new Int32Array(columns.map(({ integer }) => Number(integer))),
    rowLower: new Float64Array(rows.map(({ lower }) => lower)),
    rowUpper: new Float64Array(rows.map(({ upper }) => upper)),
    starts,
    indices,
    coefficients,
  };
}
