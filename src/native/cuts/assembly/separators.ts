// Every technique. A new one is a file, and an entry in one of these lists.
import { separateAggregatedRows } from "./aggregation";
import { separateCliques } from "./cliques";
import { separateConditionals } from "./conditionals";
import { FlowCover } from "./flow-cover";
import { separateFlowPaths } from "./flow-path";
import { separateTableauRows } from "./gomory";
import { separateImpliedBounds } from "./implied-bounds";
import { KnapsackRule } from "./knapsack";
import { KnapsackCover } from "./knapsack-cover";
import { KnapsackCutter } from "./knapsack-cutter";
import { Rounding } from "./rounding";

/** Each of these cuts one mixed knapsack. */
export function knapsackRules(): KnapsackRule[] {
  return [new KnapsackCover(), new FlowCover(), new Rounding()];
}

/** Each looks for inequalities that the point violates, and offers them. */
export const SEPARATORS: StaticArray<(cutter: KnapsackCutter) => void> = [
  (cutter) => separateImpliedBounds(cutter.separation),
  (cutter) => separateCliques(cutter.separation),
  (cutter) => separateFlowPaths(cutter.separation),
  separateAggregatedRows,
  separateTableauRows,
  (cutter) => separateConditionals(cutter.separation),
];
