import { divisorOf } from "../../convex/evaluate.js";
import { isConvex } from "../../convex/function.js";
import { holdsZero, isBounded } from "../../convex/interval.js";
import type { Curve } from "../../dnf/program.js";
import { splitIndexSet } from "../branching/index-split.js";
import type { FocusNode, Setting, Split } from "../core/plugin.js";
import { hasOwnIndex, mayNeedSplits, type Cells } from "./cells.js";
import type { Completion } from "./completion.js";
import type { Miss } from "./miss.js";
import { isUndefinedAtLimit, lacksAccuracy, lacksBound, refuseUnbounded } from "./obstacles.js";
import { argumentsAt } from "./rows.js";
import type { SideChoice } from "./side-choice.js";

/** Splits a node that its curves keep open, or says why that cannot be done. */
export class Splitter {
  /** Once a node without a bound is given up, splitting others like it cannot settle the search. */
  private hasLostBound = false;

  constructor(
    private readonly setting: Setting,
    private readonly cells: Cells,
    private readonly completion: Completion,
    private readonly sides: SideChoice,
  ) {}

  /** A disjunction that holds only for the LP's values of the curves is split before their cells are. */
  splitFailing(node: FocusNode): Split | undefined {
    const { indexSets, options } = this.setting;
    if (options.branch === "space" || indexSets.count === 0) return undefined;
    const failing = this.completion.failingDisjunctions(this.completion.complete(node.point));
    const open = failing.find((d) => indexSets.isOpen(d));
    if (open === undefined) return undefined;
    const gapOf = (disjunct: number): number => indexSets.gapAt(disjunct, node.point);
    return splitIndexSet(
      this.setting,
      indexSets.aliveOf(open).sort((k, l) => gapOf(k) - gapOf(l)),
    );
  }

  splitCells(node: FocusNode, misses: readonly Miss[]): Split | undefined {
    const plain = misses.filter(({ curve }) => !hasOwnIndex(curve));
    let split = plain[0] === misses[0] ? this.sides.split(node, plain) : undefined;
    for (const { curve } of misses.filter((miss) => hasOwnIndex(miss.curve))) {
      split ??= this.cells.hypographs.get(curve)?.split(node, argumentsAt(curve, node.point));
    }
    return split ?? this.sides.split(node, plain);
  }

  /** Where the LP is unbounded, the curves that may be to blame take turns. */
  splitOpenCell(node: FocusNode, suspects: readonly Curve[]): Split | undefined {
    const turn = this.hasLostBound ? [] : suspects.filter(mayNeedSplits);
    for (let k = 0; k < turn.length; k++) {
      const curve = turn[(node.depth + k) % turn.length];
      const hypograph = this.cells.hypographs.get(curve);
      const split = hypograph
        ? hypograph.split(node, argumentsAt(curve, node.point))
        : this.sides.splitOpenSide(node, curve);
      if (split) return split;
    }
    this.hasLostBound = true;
    const general = suspects.find(({ shape }) => !isConvex(shape));
    if (!general)
      return void node.abandon(lacksBound(suspects[0] ?? this.setting.program.curves[0]));
    const variables = this.unboundedVariables(node, general);
    if (variables.length > 0 && node.hasObjective && !node.isInDive)
      refuseUnbounded(this.setting.program, general, variables);
    return this.giveUp(node, suspects.find((curve) => this.nearsPole(node, curve)) ?? general);
  }

  private unboundedVariables({ lp }: FocusNode, curve: Curve): number[] {
    return [...this.completion.columnsBehind(curve.arguments)]
      .filter((j) => j < this.setting.program.variableCount)
      .filter((j) => lp.upper(j) - lp.lower(j) === Infinity);
  }

  private nearsPole(node: FocusNode, curve: Curve): boolean {
    const position = curve.shape.kind === "nonzero" ? 0 : divisorOf(curve.shape);
    return (
      position !== undefined && holdsZero(this.cells.of(curve).axes[position].rangeIn(node.lp))
    );
  }

  giveUp(node: FocusNode, curve = this.setting.program.curves[0]): undefined {
    const box = mayNeedSplits(curve) ? this.cells.of(curve).boxIn(node.lp) : [];
    if (this.nearsPole(node, curve)) node.abandon(isUndefinedAtLimit(curve));
    else node.abandon(box.every(isBounded) ? lacksAccuracy(curve) : lacksBound(curve));
    return undefined;
  }
}
