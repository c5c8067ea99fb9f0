import { absoluteValue, complementarity, cost, maxPlus, planted, shifted } from "./equations.js";
import { fixedCharge, lotSizing } from "./fixed-charges.js";
import { jobShop, stripPacking } from "./scheduling.js";

export const FAMILIES = {
  planted,
  shifted,
  cost,
  "max-plus": maxPlus,
  "absolute-value": absoluteValue,
  lcp: complementarity,
  "job-shop": jobShop,
  "strip-packing": stripPacking,
  "lot-sizing": lotSizing,
  "fixed-charge": fixedCharge,
};

export type FamilyName = keyof typeof FAMILIES;
export const FAMILY_NAMES = Object.keys(FAMILIES) as FamilyName[];

/** The generator's state is 32 bits wide: a larger seed would repeat a smaller one. */
export const MAX_SEED = 2 ** 32 - 1;
