import type { LpRow } from "../../lp/simplex.js";
import { valueAt } from "../../model/affine.js";
import { rowViolation } from "../../numerics/row-test.js";
import type { Change, Setting, Split } from "../part.js";
import { changesFromRoot, type Node } from "./node.js";

/** A node holds the solution if it does so within the first; a step loses it if not within the second. */
const INSIDE = 1e-9;
const OUTSIDE = 1e-6;

/** The debug switch: throws when a cut, a split or a prune loses a solution that is still wanted. */
export class KnownSolution {
  private readonly value: number;

  /** Columns past the end of the point, which a lifting added, are not checked. */
  constructor(
    private readonly setting: Setting,
    private readonly point: ArrayLike<number>,
  ) {
    this.value = valueAt(setting.program.objective, point);
  }

  checkChange(node: Node, change: Change, cutoff: number): void {
    this.check(node, cutoff, `a change of kind "${change.kind}"`, [[change]]);
  }

  checkSplit(node: Node, { kind, children }: Split, cutoff: number): void {
    this.check(
      node,
      cutoff,
      `a split of kind "${kind}"`,
      children.map(({ changes }) => changes),
    );
  }

  checkPrune(node: Node, rule: string, cutoff: number): void {
    this.check(node, cutoff, `the rule "${rule}"`, []);
  }

  private check(
    node: Node,
    cutoff: number,
    step: string,
    ways: readonly (readonly Change[])[],
  ): void {
    if (!(this.value < cutoff - OUTSIDE * Math.max(1, Math.abs(this.value)))) return;
    const before = changesFromRoot(node);
    if (!this.survives(before, INSIDE)) return;
    if (ways.some((changes) => this.survives([...before, ...changes], OUTSIDE))) return;
    throw new Error(`${step} at node ${node.id} lost the known solution`);
  }

  private survives(changes: readonly Change[], tolerance: number): boolean {
    const { table, indexSets } = this.setting;
    const forms = [...table.forms];
    const dropped = new Set<number>();
    const rowSurvives = (row: LpRow): boolean =>
      row.indices.some((column) => column >= this.point.length) ||
      rowViolation(row, Infinity, this.point) <= tolerance;
    const boundSurvives = ({ variable, lower, upper }: Change & { kind: "bound" }): boolean => {
      const form = forms[variable - table.columnCount] ?? {
        indices: [variable],
        coefficients: [1],
      };
      return rowSurvives({ ...form, lower, upper });
    };
    const disjunctSurvives = (disjunct: number): boolean =>
      !dropped.has(disjunct) &&
      indexSets.bounds[disjunct].every((bound) => boundSurvives({ kind: "bound", ...bound }));

    return changes.every((change) => {
      if (change.kind === "slot") return true;
      if (change.kind === "bound") return boundSurvives(change);
      if (change.kind === "row") return rowSurvives(forms[forms.push(change.row) - 1] as LpRow);
      const disjunction = indexSets.owner[change.disjunct];
      const [first, end] = indexSets.first.subarray(disjunction);
      const all = Array.from({ length: end - first }, (_, k) => first + k);
      for (const k of all) if ((k === change.disjunct) === (change.kind === "drop")) dropped.add(k);
      return all.some(disjunctSurvives);
    });
  }
}
