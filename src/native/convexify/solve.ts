// Sequential convexification: K_0 is the shared rows, and K_j = conv(K_{j−1} ∩ D_j). When the
// disjuncts are faces, the last K is the hull of the solutions (Balas). Each K_j is built only where
// the LP's vertex needs it: the last D_j that the vertex violates gives a cut from what is known of
// K_{j−1}. For faces that cut exists, and finitely many suffice (Jeroslow). Nothing is ever split.
import type { FormBound } from "../../dnf/forms.js";
import type { Control, Outcome } from "../../dnf/outcome.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import type { LpRow } from "../../lp/simplex.js";
import { SparseSimplex } from "../../lp/sparse/simplex.js";
import { fail, note } from "../../syntax/diagnostic.js";
import { withNativeDefaults } from "../options.js";
import type { CurrentNode, Part, Setting } from "../part.js";
import { solveNative, type NativeExtras } from "../solve.js";
import { rootRelaxation } from "../tree/relaxation.js";
import { separateFromHull, type Target } from "./separation.js";

const MOST_CUTS = 2000;
/** Where the disjuncts are not faces, further passes may go on for ever with ever smaller cuts. */
const MOST_CUTS_OF_LATER_PASSES = 100;
const INTEGRALITY = 1e-9;

const UNFINISHED = note(
  "convexify-unfinished",
  "sequential convexification stopped before its relaxation was exact",
  undefined,
  "it is sure to finish only if the disjuncts are faces, and then slowly; use --method branch",
);

/** A disjunction, or the choice between rounding an integer down and up, with its place j. */
interface Stage {
  readonly place: number;
  readonly disjuncts: readonly (readonly FormBound[])[];
}

export function convexify(
  program: DisjunctiveProgram,
  control: Control,
  extras: Pick<NativeExtras, "knownSolution"> = {},
): Promise<Outcome> {
  if (program.curves.length > 0) {
    const message = "--method convexify needs linear pieces, and this function is curved";
    fail("convexify-needs-polyhedra", message, program.curves[0].origin.span, "use --method branch");
  }
  const options = withNativeDefaults({ branch: "index", relax: "convex" });
  const lastPart = (setting: Setting): Part => new Convexifier(setting, control.deadline);
  return solveNative(program, options, control, { ...extras, lastPart });
}

class Convexifier implements Part {
  /** The shared rows and the cuts, of which those from stage j on are switched off to give K_{j−1}. */
  private readonly known: SparseSimplex;
  private readonly cuts: { variable: number; lower: number; place: number }[] = [];
  private laterCuts = 0;

  constructor(
    private readonly setting: Setting,
    private readonly deadline: number,
  ) {
    this.known = new SparseSimplex(rootRelaxation(setting));
  }

  separate(node: CurrentNode): void {
    if (node.isDiscreteSolution) return;
    if (node.propose(node.point) && node.bound >= node.cutoff) return node.prune("solved");
    if (node.bound >= node.cutoff) return node.prune("bound");
    const stages = this.violatedStages(node);
    const isCut =
      this.cuts.length < MOST_CUTS &&
      (stages.some((stage) => this.cut(node, stage, stage.place)) ||
        (this.laterCuts++ < MOST_CUTS_OF_LATER_PASSES && stages.some((stage) => this.cut(node, stage, Infinity))));
    if (!isCut) node.abandon(UNFINISHED);
  }

  /** The last first. */
  private violatedStages({ violated, point }: CurrentNode): Stage[] {
    const { indexSets, program } = this.setting;
    const stages: Stage[] = violated.map((place) => ({
      place,
      disjuncts: indexSets.aliveOf(place).map((disjunct) => indexSets.bounds[disjunct]),
    }));
    program.columns.forEach(({ integer }, variable) => {
      const value = point[variable];
      if (!integer || Math.abs(value - Math.round(value)) <= INTEGRALITY) return;
      const down = { variable, lower: -Infinity, upper: Math.floor(value) };
      const up = { variable, lower: Math.ceil(value), upper: Infinity };
      stages.push({ place: indexSets.count + variable, disjuncts: [[down], [up]] });
    });
    return stages.reverse();
  }

  /** Convexifies one stage over the cuts of the stages before `end`. Returns whether that helped. */
  private cut(node: CurrentNode, { place, disjuncts }: Stage, end: number): boolean {
    const { known } = this;
    for (const cut of this.cuts) known.setBounds(cut.variable, cut.place < end ? cut.lower : -Infinity, Infinity);
    const targets: Target[] = [{ values: node.point.slice(0, known.columnCount), isRay: false }];
    if (node.ray) targets.unshift({ values: node.ray.slice(0, known.columnCount), isRay: true });
    return targets.some((target) => {
      const result = separateFromHull(known, disjuncts, target, this.deadline);
      if (result === "empty") node.prune("infeasible");
      else if (result) this.add(node, result, place);
      return result !== undefined;
    });
  }

  private add(node: CurrentNode, row: LpRow, place: number): void {
    this.cuts.push({ variable: this.known.addRow(row), lower: row.lower, place });
    node.addCut(row);
  }
}
