// Sequential convexification: K_0 is the shared rows, and K_j = conv(K_{j−1} ∩ D_j). When the
// disjuncts are faces, the last K is the hull of the solutions (Balas). Each K_j is built only where
// the LP's vertex needs it: the last D_j that the vertex violates gives a cut from what is known of
// K_{j−1}. For faces that cut exists, and finitely many suffice (Jeroslow). Nothing is ever split.
import type { FormBound } from "../../dnf/forms.js";
import type { LpRow } from "../../lp/simplex.js";
import { SparseSimplex } from "../../lp/sparse/simplex.js";
import { note } from "../../syntax/diagnostic.js";
import type { FocusNode, Plugin, Setting } from "../core/plugin.js";
import { rootRelaxation } from "../core/root-lp.js";
import { separateFromHull, type Target } from "./separation.js";

const MOST_CUTS = 2000;
/** Where the disjuncts are not faces, further passes may go on for ever with ever smaller cuts. */
const MOST_CUTS_OF_LATER_PASSES = 100;
const INTEGRALITY = 1e-9;
const TIGHT = 1e-9;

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

export class Convexifier implements Plugin {
  /** If the work ended on an unbounded LP: its ray, by column. */
  uncutRay: Float64Array | undefined;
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

  separate(node: FocusNode): void {
    if (node.isDiscreteSolution) return;
    const { columnCount } = this.known;
    const point = node.ray ? node.point : this.vertexUnder(node);
    node.propose(point);
    if (node.bound >= node.cutoff) return node.prune("solved");
    const targets: Target[] = [{ values: point.slice(0, columnCount), isRay: false }];
    if (node.ray) targets.unshift({ values: node.ray.slice(0, columnCount), isRay: true });
    const stages = this.violatedStages(point, node.ray);
    const isCut =
      this.cuts.length < MOST_CUTS &&
      (stages.some((stage) => this.cut(node, targets, stage, stage.place)) ||
        (this.laterCuts++ < MOST_CUTS_OF_LATER_PASSES &&
          stages.some((stage) => this.cut(node, targets, stage, Infinity))));
    if (isCut) return;
    this.uncutRay = node.ray?.slice(0, columnCount);
    node.abandon(UNFINISHED);
  }

  /**
   * With free columns, an LP's point can lie inside an optimal face, where no cut reaches it. This
   * slides it to a vertex of that face, by making a sum of its slacks least.
   */
  private vertexUnder(node: FocusNode): Float64Array {
    const { known } = this;
    const { columnCount, lower, upper } = this.setting.table;
    const isFree = (j: number): boolean => lower[j] === -Infinity && upper[j] === Infinity;
    if (!this.setting.program.columns.some((_, j) => isFree(j))) return node.point;
    const values = new Float64Array(columnCount + known.rowCount);
    const cost = new Float64Array(columnCount);
    node.lp.readValues(values);
    values.forEach((_, v) => {
      const sign = node.lp.lower(v) > -Infinity ? 1 : node.lp.upper(v) < Infinity ? -1 : 0;
      const { indices, coefficients } = node.formOf(v);
      indices.forEach((j, k) => (cost[j] += sign * (2 + Math.sin(v)) * coefficients[k]));
    });
    this.switchOnCutsBefore(Infinity);
    known.setCost(cost);
    known.push();
    values.forEach((value, v) => {
      const isTight = (end: number): boolean =>
        Math.abs(value - end) <= TIGHT * (1 + Math.abs(value));
      const end = [known.lower(v), known.upper(v)].find(isTight);
      if (end !== undefined) known.setBounds(v, end, end);
    });
    if (known.solve() === "optimal") known.readValues(values);
    known.pop();
    return values;
  }

  /** The last first. */
  private violatedStages(point: Float64Array, ray: Float64Array | undefined): Stage[] {
    const { indexSets, program } = this.setting;
    const stages: Stage[] = indexSets.findViolated(point, ray).map((place) => ({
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
  private cut(node: FocusNode, targets: readonly Target[], stage: Stage, end: number): boolean {
    this.switchOnCutsBefore(end);
    return targets.some((target) => {
      const result = separateFromHull(this.known, stage.disjuncts, target, this.deadline);
      if (result === "empty") node.prune("infeasible");
      else if (result) this.add(node, result, stage.place);
      return result !== undefined;
    });
  }

  private switchOnCutsBefore(end: number): void {
    for (const { variable, lower, place } of this.cuts) {
      this.known.setBounds(variable, place < end ? lower : -Infinity, Infinity);
    }
  }

  private add(node: FocusNode, row: LpRow, place: number): void {
    this.cuts.push({ variable: this.known.addRow(row), lower: row.lower, place });
    node.addCut(row);
  }
}
