export * from "./access";
export { appendRow, loadBasis, priceOut, refineValues, saveBasis } from "./basis";
export {
  costWithinBounds,
  proofMultiplier,
  proofPosition,
  provenBound,
  transferMultipliers,
} from "./certificate";
export { cutoffBound, perturbCosts, runDual } from "./dual";
export {
  arrange,
  clearFrame,
  continueInFrame,
  cost,
  frameBytes,
  objective,
  scales,
  scratchRow,
  setRowCount,
  transfer,
  useFrame,
  variableAt,
  wear,
} from "./frame";
export { distance, rulesOut } from "./lookahead";
export { pivotCount } from "./pivot";
export { runPrimal } from "./primal";
