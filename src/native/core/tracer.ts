import type { FormTable } from "../../dnf/forms.js";
import type { LpRow } from "../../lp/simplex.js";
import type { Encoding } from "../encoding/encode.js";
import type { Literals } from "./literals.js";
import type { Change, Node } from "./node.js";
import type { Trail } from "./trail.js";

/** Is told every deduction of a search. Each need only hold for points below the incumbent's cutoff. */
export interface Tracer {
  /** These say what the literals, and the variables of bounds, stand for from now on. */
  useEncoding(encoding: Encoding): void;
  useForms(table: FormTable): void;

  /** The reason implies the event's bound. */
  propagated(trail: Trail, event: number, reason: Literals): void;
  /** The literals cannot all hold: a conflict, or a learned clause. With none, the search is over. */
  refuted(literals: Literals, rule: string): void;
  /** The row holds in the whole tree. */
  cut(row: LpRow): void;
  /**
   * Each point of the node that costs less than `ceiling` lies in one of the ways, each a list of
   * changes. A prune leaves none, a tightening one, and a split several.
   */
  narrowed(node: Node, ways: readonly (readonly Change[])[], rule: string, ceiling?: number): void;
}
