import type { FormTable } from "../../dnf/forms.js";
import type { Disjunct, DisjunctiveProgram } from "../../dnf/program.js";
import type { LpRow } from "../../lp/simplex.js";
import { valueAt } from "../../model/affine.js";
import { rowViolation, weightOf } from "../../numerics/row-test.js";
import { DEBUG_INSIDE, DEBUG_OUTSIDE } from "../../numerics/search-tolerances.js";
import type { Encoding } from "../encoding/encode.js";
import { imageOf } from "../encoding/points.js";
import type { Incumbent } from "../incumbent.js";
import { guardValue, viewValue, type Literals } from "./literals.js";
import { changesFromRoot, type Change, type Node } from "./node.js";
import type { Tracer } from "./tracer.js";
import type { Trail } from "./trail.js";

/** Throws when a deduction excludes a known solution that the search should still find. */
export class DebugSolution implements Tracer {
  private readonly value: number;
  /** Numbered through the program, each with the numbers of its disjunction's. */
  private readonly disjuncts: { rows: Disjunct; siblings: number[] }[] = [];
  private encoding!: Encoding;
  private table!: FormTable;
  /** The solution in the trail's variables; undefined if it meets their rows only within the tolerance. */
  private image: Float64Array | undefined;

  /** Columns past the end of the point, which a lifting added, are not checked. */
  constructor(
    private readonly program: DisjunctiveProgram,
    private readonly point: ArrayLike<number>,
    private readonly incumbent: Incumbent,
  ) {
    this.value = valueAt(program.objective, point);
    for (const { disjuncts } of program.disjunctions) {
      const siblings = disjuncts.map((_, k) => this.disjuncts.length + k);
      for (const rows of disjuncts) this.disjuncts.push({ rows, siblings });
    }
  }

  admits(): boolean {
    return true;
  }

  useEncoding(encoding: Encoding): void {
    const image = imageOf(encoding, this.point, DEBUG_INSIDE);
    this.encoding = encoding;
    this.image = satisfies(encoding, image) ? image : undefined;
  }

  useForms(table: FormTable): void {
    this.table = table;
  }

  propagated(trail: Trail, event: number, reason: Literals): void {
    for (let k = 0; k < reason.size; k++) {
      if (trail.lowerBefore(reason.views[k], event) >= reason.values[k]) continue;
      throw new Error("a propagation gave a reason that did not hold before it");
    }
    if (!this.isWanted() || !this.holdsAll(reason)) return;
    const [view, value] = [trail.views[event], trail.values[event]];
    const slack = trail.isDiscrete[view >> 1] ? 0 : DEBUG_OUTSIDE * Math.max(1, Math.abs(value));
    if (viewValue(view, this.image!) < value - slack) lose("a propagation");
  }

  refuted(literals: Literals, rule: string): void {
    if (this.isWanted() && (literals.size === 0 || this.holdsAll(literals))) lose(rule);
  }

  learned(literals: Literals): void {
    this.refuted(literals, "a learned clause");
  }

  cut(row: LpRow): void {
    if (this.isWanted() && !this.holds(row, DEBUG_OUTSIDE)) lose("a cut");
  }

  narrowed(node: Node, ways: readonly (readonly Change[])[], rule: string, ceiling?: number): void {
    if (!this.isWanted(ceiling)) return;
    const before = changesFromRoot(node);
    if (!this.survives(before, true)) return;
    if (ways.some((changes) => this.survives([...before, ...changes], false))) return;
    lose(`${rule} at node ${node.id}`);
  }

  private isWanted(ceiling = Infinity): boolean {
    const cutoff = Math.min(ceiling, this.incumbent.cutoff);
    return this.value < cutoff - DEBUG_OUTSIDE * Math.max(1, Math.abs(this.value));
  }

  private holdsAll({ views, values, size }: Literals): boolean {
    const { image } = this;
    for (let k = 0; image && k < size; k++)
      if (viewValue(views[k], image) < values[k]) return false;
    return image !== undefined;
  }

  private holds(row: LpRow, tolerance: number): boolean {
    const { point, program } = this;
    if (row.indices.some((column) => column >= point.length)) return true;
    // An LP's row is no row of the model, so it is not exact even if its columns are integers.
    const largest = row.coefficients.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
    const weight = tolerance === DEBUG_INSIDE ? weightOf(row, program.columns) : largest;
    return rowViolation(row, weight, point) <= tolerance;
  }

  /** Surely, or else possibly. A private guard may be true wherever its disjunct holds, or not. */
  private survives(changes: readonly Change[], surely: boolean): boolean {
    const tolerance = surely ? DEBUG_INSIDE : DEBUG_OUTSIDE;
    const dropped = new Set<number>();
    const isActive = (k: number): boolean =>
      !dropped.has(k) && this.disjuncts[k].rows.every((row) => this.holds(row, tolerance));
    return changes.every((change) => {
      if (change.kind === "slot") return true;
      if (change.kind === "row") return this.holds(change.row, tolerance);
      if (change.kind === "bound") {
        const { lower, upper } = change;
        return this.holds({ ...this.table.formOf(change.variable), lower, upper }, tolerance);
      }
      const { disjunct } = change;
      if (!this.encoding.isPrivate[disjunct]) {
        const guard = this.encoding.guards[disjunct] ^ Number(change.kind === "drop");
        return this.image ? viewValue(guard, this.image) >= guardValue(guard) : !surely;
      }
      if (change.kind === "choose") return isActive(disjunct);
      const wasActive = isActive(disjunct);
      dropped.add(disjunct);
      return surely ? !wasActive : this.disjuncts[disjunct].siblings.some(isActive);
    });
  }
}

function lose(culprit: string): never {
  throw new Error(`${culprit} lost the known solution`);
}

function satisfies({ system, edges, sums, nogoods }: Encoding, values: Float64Array): boolean {
  const at = (view: number): number => viewValue(view, values);
  const isOff = (guard: number): boolean => at(guard) < guardValue(guard);
  const sumOf = (views: readonly number[], weights: readonly number[]): number =>
    views.reduce((sum, view, k) => sum + weights[k] * at(view), 0);
  return (
    system.lower.every((bound, view) => at(view) >= bound) &&
    edges.every(({ from, to, weight, guard }) => isOff(guard) || at(from) + weight <= at(to)) &&
    sums.every(
      ({ views, coefficients, bound, guard }) =>
        isOff(guard) || sumOf(views, coefficients) <= bound + DEBUG_INSIDE / 2,
    ) &&
    nogoods.every((nogood) => nogood.some((view, k) => k % 2 === 0 && at(view) < nogood[k + 1]))
  );
}
