// Everything that plugs into the search. Each entry decides for itself whether it has work to do.
import { curvePropagators } from "./constraints/curves.js";
import { divisibilityPropagators } from "./constraints/divisibility.js";
import { noOverlapPropagators } from "./constraints/no-overlap/edge-finding.js";
import { packingPropagators } from "./constraints/packing/packer.js";
import { sumPropagators } from "./constraints/sums.js";
import type { PluginFactory } from "./core/plugin.js";
import type { PropagatorFactory } from "./core/propagator.js";
import { CurvesPlugin } from "./curves/plugin.js";
import { perspectiveCuts } from "./curves/perspective.js";
import { integerCuts } from "./cuts/plugin.js";
import { diving } from "./heuristics/diving.js";
import { neighbourhoodSearch } from "./heuristics/neighbourhoods.js";
import { newtonFinish } from "./heuristics/newton-finish.js";
import { polishing } from "./heuristics/polishing.js";
import { disjunctProbing } from "./pruning/probing.js";
import { reducedCostFixing } from "./pruning/reduced-costs.js";
import { cellPlugins } from "./pruning/signs.js";
import { adaptivePieces } from "./relaxation/adaptive.js";
import { hullWeights } from "./relaxation/hull.js";
import { secantCuts } from "./relaxation/secants.js";
import { surrogateCuts } from "./relaxation/surrogate.js";

/** On the trail, after clauses and difference rows. */
export const PROPAGATORS: readonly PropagatorFactory[] = [
  sumPropagators,
  divisibilityPropagators,
  noOverlapPropagators,
  packingPropagators,
  curvePropagators,
];

/** On the LP of the focus node, in the order in which they are asked. */
export const PLUGINS: readonly PluginFactory[] = [
  cellPlugins,
  adaptivePieces,
  surrogateCuts,
  hullWeights,
  disjunctProbing,
  newtonFinish,
  perspectiveCuts,
  (setting) => setting.program.curves.length > 0 && new CurvesPlugin(setting),
  secantCuts,
  polishing,
  integerCuts,
  reducedCostFixing,
  diving,
  neighbourhoodSearch,
];
