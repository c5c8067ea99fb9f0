// Which of the core's techniques take part in a proof. One that is not listed here stays out, so a new
// plugin never makes claims that cannot be filled in.
import { divisibilityPropagators } from "../native/constraints/divisibility.js";
import { noOverlapPropagators } from "../native/constraints/no-overlap/edge-finding.js";
import { packingPropagators } from "../native/constraints/packing/packer.js";
import { sumPropagators } from "../native/constraints/sums.js";
import type { Technique } from "../native/core/tracer.js";
import { integerCuts } from "../native/cuts/plugin.js";
import { diving } from "../native/heuristics/diving.js";
import { neighbourhoodSearch } from "../native/heuristics/neighbourhoods.js";
import { newtonFinish } from "../native/heuristics/newton-finish.js";
import { polishing } from "../native/heuristics/polishing.js";
import { reducedCostFixing } from "../native/pruning/reduced-costs.js";
import { secantCuts } from "../native/relaxation/secants.js";

const JUSTIFIED = new Map<Technique, string>([
  [sumPropagators, "propagation"],
  [reducedCostFixing, "reduced-costs"],
]);

/** These only look for points, and so have nothing to justify. */
const HEURISTICS = new Set<Technique>([
  diving,
  newtonFinish,
  neighbourhoodSearch,
  polishing,
  "plunging",
]);

const UNJUSTIFIED = new Map<Technique, string>([
  ["faces", "sparse-faces"],
  [divisibilityPropagators, "divisibility"],
  [noOverlapPropagators, "edge-finding"],
  [packingPropagators, "packing"],
  [integerCuts, "integer-cuts"],
  [secantCuts, "tree-secants"],
]);

export class Techniques {
  readonly used = new Set(["propagation"]);
  readonly leftOut = new Set(["presolve"]);

  /** Heuristics run only if the best point may still be missing. */
  constructor(private readonly seeksPoints: boolean) {}

  admit(technique: Technique): boolean {
    if (HEURISTICS.has(technique)) return this.seeksPoints;
    const name = JUSTIFIED.get(technique);
    if (name) this.used.add(name);
    else
      this.leftOut.add(
        UNJUSTIFIED.get(technique) ?? (typeof technique === "string" ? technique : technique.name),
      );
    return name !== undefined;
  }
}
