import type { FormTable } from "../../dnf/forms.js";
import type { LpRow, LpStatus, Simplex } from "../../lp/simplex.js";
import type { Encoding } from "../encoding/encode.js";
import type { Literals } from "./literals.js";
import type { Change, Node } from "./node.js";
import type { PluginFactory } from "./plugin.js";
import type { PropagatorFactory } from "./propagator.js";
import type { Trail } from "./trail.js";

/** What a search can do without. */
export type Technique = PluginFactory | PropagatorFactory | "faces" | "grids" | "hull" | "plunging";

/** Is told every deduction of a search. Each need only hold for points below the incumbent's cutoff. */
export interface Tracer {
  /** Is asked about a technique that would have work to do. One that it cannot follow stays out. */
  admits(technique: Technique): boolean;
  /** These say what the literals, and the variables of bounds, stand for from now on. */
  useEncoding(encoding: Encoding): void;
  useForms(table: FormTable): void;

  /** The reason implies the event's bound. Reasons cost time, so they are found only if this is there. */
  propagated?(trail: Trail, event: number, reason: Literals): void;
  /** The literals cannot all hold. With none, the search is over. */
  refuted?(literals: Literals, rule: string): void;
  /** The same of literals that the search will keep as a clause. */
  learned(literals: Literals): void;
  /** The LP of the focus node, or of a trial there, has been solved. Its multipliers are the reason for what follows. */
  relaxed?(lp: Simplex, status: LpStatus, isTrial: boolean): void;
  /** The row holds in the whole tree. */
  cut?(row: LpRow): void;
  /**
   * Each point of the node that costs less than `ceiling` lies in one of the ways, each a list of
   * changes. A prune leaves none, a tightening one, and a split several.
   */
  narrowed(node: Node, ways: readonly (readonly Change[])[], rule: string, ceiling?: number): void;
}

/** Whether a search with this tracer, or with none, may use a technique. */
export function admits(tracer: Tracer | undefined, technique: Technique): boolean {
  return tracer?.admits(technique) ?? true;
}
