// Every technique. A new one is a file, and an entry in one of these lists.
import { aggregatedRows } from "./aggregation.js";
import { separateCliques } from "./cliques.js";
import { liftFlowCover } from "./flow-cover.js";
import { separateFlowPaths } from "./flow-path.js";
import { tableauRows } from "./gomory.js";
import { separateImpliedBounds } from "./implied-bounds.js";
import { liftKnapsackCover } from "./knapsack-cover.js";
import type { KnapsackRule } from "./knapsack.js";
import { roundKnapsack } from "./rounding.js";
import type { Separator } from "./separation.js";

/** Each of these cuts one mixed knapsack. */
export const KNAPSACK_RULES: readonly KnapsackRule[] = [
  liftKnapsackCover,
  liftFlowCover,
  roundKnapsack,
];

export const SEPARATORS: Readonly<Record<string, Separator>> = {
  impliedBounds: separateImpliedBounds,
  cliques: separateCliques,
  flowPaths: separateFlowPaths,
  aggregation: aggregatedRows(KNAPSACK_RULES),
  gomory: tableauRows(KNAPSACK_RULES),
};
