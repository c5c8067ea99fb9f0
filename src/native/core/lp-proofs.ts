import { Certificate } from "../../numerics/certificate.js";
import { PROOF_RESERVE } from "../../numerics/search-tolerances.js";
import type { IndexSets } from "./index-sets.js";
import type { DualProof } from "./plugin.js";
import type { Relaxation } from "./relaxation.js";
import type { Trail } from "./trail.js";

/** A bound that a proof uses, and what the proof would lose with the root's bound in its place. */
interface Premise {
  readonly variable: number;
  readonly isLower: boolean;
  readonly worth: number;
}

/** Reads the multipliers of the LP that has just been solved as a proof, and as a conflict. */
export class LpProofs {
  private readonly certificate: Certificate;
  private multipliers = new Float64Array(0);
  /** By variable: the disjuncts that bound it. */
  private readonly users = new Map<number, number[]>();

  constructor(
    private readonly relaxation: Relaxation,
    private readonly indexSets: IndexSets,
    private readonly trail: Trail,
  ) {
    this.certificate = new Certificate(relaxation.cost.length);
    indexSets.bounds.forEach((bounds, disjunct) => {
      for (const { variable } of bounds) {
        if (!this.users.get(variable)?.push(disjunct)) this.users.set(variable, [disjunct]);
      }
    });
  }

  /** Without the cost, a positive bound proves that the LP is empty. */
  prove(withCost: boolean): DualProof {
    const { relaxation, certificate } = this;
    const { lp } = relaxation;
    const { columnCount, rowCount } = lp;
    if (this.multipliers.length !== rowCount) this.multipliers = new Float64Array(rowCount);
    const { multipliers } = this;
    lp.readMultipliers(multipliers);
    certificate.begin(withCost ? relaxation.cost : undefined);
    for (let r = 0, v = columnCount; r < rowCount; r++, v++) {
      if (multipliers[r] === 0) continue;
      certificate.addRow(relaxation.formOf(v), multipliers[r], lp.lower(v), lp.upper(v));
    }
    const [lower, upper] = [new Float64Array(columnCount), new Float64Array(columnCount)];
    lp.readBounds(lower, upper);
    return { bound: certificate.finish(lower, upper), reduced: certificate.reduced };
  }

  /**
   * Sets the trail's conflict from an LP that is empty, or that reaches `cutoff`. Bounds that the
   * proof can spare are left out. False if it needs one for which no literal stands.
   */
  explain(cutoff: number | undefined): boolean {
    const { bound } = this.prove(cutoff !== undefined);
    let excess = (bound - (cutoff ?? 0)) * (1 - PROOF_RESERVE);
    const holds = cutoff === undefined ? excess > 0 : excess >= 0;
    this.trail.beginConflict();
    if (!holds) return this.explainCrossing();
    for (const { variable, isLower, worth } of this.premises()) {
      if (worth < excess) excess -= worth;
      else if (!this.blame(variable, isLower)) return false;
    }
    return true;
  }

  /** The cheapest first. */
  private premises(): Premise[] {
    const { relaxation, multipliers } = this;
    const { lp, rootLower, rootUpper } = relaxation;
    const { columnCount, rowCount } = lp;
    const premises: Premise[] = [];
    for (let variable = 0; variable < columnCount + rowCount; variable++) {
      const isColumn = variable < columnCount;
      const weight = isColumn
        ? this.certificate.reduced[variable]
        : multipliers[variable - columnCount];
      if (weight === 0) continue;
      const isLower = weight > 0;
      if (variable >= rootLower.length) {
        if (!relaxation.isGlobal(variable)) premises.push({ variable, isLower, worth: Infinity });
        continue;
      }
      const [now, atRoot] = isLower
        ? [lp.lower(variable), rootLower[variable]]
        : [lp.upper(variable), rootUpper[variable]];
      if (now !== atRoot) premises.push({ variable, isLower, worth: weight * (now - atRoot) });
    }
    return premises.sort((first, second) => first.worth - second.worth || 0);
  }

  private explainCrossing(): boolean {
    const { lp, rootLower, rootUpper } = this.relaxation;
    for (let v = 0; v < rootLower.length; v++) {
      if (lp.lower(v) <= lp.upper(v)) continue;
      return (
        (lp.lower(v) === rootLower[v] || this.blame(v, true)) &&
        (lp.upper(v) === rootUpper[v] || this.blame(v, false))
      );
    }
    return false;
  }

  /** Adds a literal that gives a variable its present bound. */
  private blame(variable: number, isLower: boolean): boolean {
    const { trail, indexSets } = this;
    const { lp } = this.relaxation;
    const value = isLower ? lp.lower(variable) : 0 - lp.upper(variable);
    const view = 2 * variable + (isLower ? 2 : 3);
    if (indexSets.isInteger(variable) && trail.lower[view] >= value) {
      trail.conflict.add(view, Math.ceil(value));
      return true;
    }
    const disjunct = this.users
      .get(variable)
      ?.find(
        (k) =>
          indexSets.isEnforced(k) &&
          indexSets.bounds[k].some(
            (bound) =>
              bound.variable === variable && (isLower ? bound.lower : -bound.upper) >= value,
          ),
      );
    if (disjunct !== undefined) trail.conflict.addGuard(indexSets.guards[disjunct]);
    return disjunct !== undefined;
  }
}
