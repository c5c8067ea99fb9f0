import type { FormBound } from "../../dnf/forms.js";
import type { Control } from "../../dnf/outcome.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { splitRange } from "../../native/branching/box.js";
import { splitIndexSet } from "../../native/branching/index-split.js";
import { Slot } from "../../native/core/node.js";
import type { Change, FocusNode, Plugin, Setting, Split } from "../../native/core/plugin.js";
import { Catalogue } from "./catalogue.js";
import { Undecided } from "./polyhedron.js";
import { Region, type Choice } from "./region.js";

/** Objective values this close, relative to their size when that is above 1, are the same. */
const TIE = 1e-9;
/** The disjuncts that earlier siblings of a node, or of its ancestors, have chosen. */
const PASSED_OVER = new Slot<readonly number[]>([]);

/**
 * Makes the native search go on past its solutions. It accepts no point, and splits a node that has
 * one until every integer is fixed and every disjunction holds throughout. That polyhedron is a piece.
 */
export class Lister {
  readonly catalogue: Catalogue;
  private readonly region: Region;
  private readonly visibleIntegers: number[];
  private readonly hiddenIntegers: number[];

  /** Only points whose objective is at most `ceiling` count; it falls to the optimum. */
  constructor(
    private readonly program: DisjunctiveProgram,
    isHidden: readonly boolean[],
    private ceiling: number,
    control: Control,
  ) {
    this.region = new Region(program, control.deadline);
    this.catalogue = new Catalogue(program.columns, isHidden, control);
    const integers = [...program.columns.keys()].filter((j) => program.columns[j].integer);
    this.visibleIntegers = integers.filter((j) => !isHidden[j]);
    this.hiddenIntegers = integers.filter((j) => isHidden[j]);
  }

  /** With more than `most` pieces, the catalogue changes no more and `onFull` is called. */
  pluginFor(setting: Setting, most: number, onFull: () => void): Plugin {
    const isFull = (): boolean => this.catalogue.pieces.size > most;
    const split = (node: FocusNode): Split | undefined => {
      const found = isFull()
        ? undefined
        : (splitOpen(node, this.visibleIntegers) ??
          this.inRegion(node, setting, (point) => this.visit(node, setting, point)));
      if (!found) node.prune("listed");
      if (isFull()) onFull();
      return found;
    };
    const separate = (node: FocusNode): void => {
      if (this.repeatsSibling(node, setting)) node.prune("listed");
    };
    return {
      accepts: () => false,
      separate,
      split,
      amend: (made, node) => amended(made, node, setting),
    };
  }

  /**
   * Looks at the node's integers and chosen disjuncts, unless they leave no point. The cuts and
   * exclusions that keep it apart from its siblings are left out, so that a piece is listed whole.
   */
  private inRegion<Finding>(
    node: FocusNode,
    { indexSets }: Setting,
    look: (point: Float64Array) => Finding,
  ): Finding | undefined {
    const { region } = this;
    region.polyhedron.push();
    region.restrict(region.objectiveAtMost(this.ceiling));
    region.restrict(node.integers.map((j) => rangeOf(node, j)));
    region.choices.forEach((choices, d) => {
      if (!indexSets.isOpen(d))
        region.restrict(choices[indexSets.aliveOf(d)[0] - indexSets.first[d]]);
    });
    const point = region.polyhedron.anyPoint();
    const finding = point && look(point);
    region.polyhedron.pop();
    return finding;
  }

  private holdsThroughout(choice: Choice, point: Float64Array): boolean {
    return this.region.holdsAt(choice, point) && this.region.implies(choice);
  }

  /** Inside a disjunct that has been searched, every piece would lie inside an earlier one. */
  private repeatsSibling(node: FocusNode, setting: Setting): boolean {
    const { owner, first } = setting.indexSets;
    const suspects = node
      .read(PASSED_OVER)
      .map((k) => this.region.choices[owner[k]][k - first[owner[k]]])
      .filter((choice) => this.region.holdsAt(choice, node.point));
    const repeats = (point: Float64Array): boolean =>
      suspects.some((choice) => this.holdsThroughout(choice, point));
    return suspects.length > 0 && (this.inRegion(node, setting, repeats) ?? false);
  }

  private visit(node: FocusNode, setting: Setting, point: Float64Array): Split | undefined {
    const { region } = this;
    const { indexSets } = setting;
    if (this.catalogue.covers(region.polyhedron, point)) return undefined;
    const unsettled = region.choices.findIndex(
      (choices, d) =>
        indexSets.isOpen(d) && !choices.some((each) => this.holdsThroughout(each, point)),
    );
    if (unsettled >= 0) return splitIndexSet(setting, indexSets.aliveOf(unsettled));
    return splitOpen(node, this.hiddenIntegers) ?? this.recordLeaf();
  }

  private recordLeaf(): undefined {
    const { region, catalogue } = this;
    const { objective } = this.program;
    if (objective.indices.length > 0) {
      const { value, point } = region.polyhedron.extreme(objective, -1);
      const least = value + objective.constant;
      if (!Number.isFinite(least)) throw new Undecided("failed");
      const tie = TIE * Math.max(1, Math.abs(value));
      if (least + 2 * tie < this.ceiling) catalogue.clear();
      this.ceiling = Math.min(this.ceiling, least + tie);
      region.restrict(region.objectiveAtMost(least));
      if (catalogue.covers(region.polyhedron, point)) return;
    }
    catalogue.add(region.polyhedron, () => region.describe());
  }
}

/**
 * Notes what each child passes over. A child no longer leaves out the reals of its siblings, since a
 * piece that several others cover together, but none alone, is listed too.
 */
function amended({ kind, children }: Split, node: FocusNode, { indexSets }: Setting): Split {
  const isDiscrete = (change: Change): boolean =>
    change.kind !== "bound" || indexSets.isInteger(change.variable);
  let passed = node.read(PASSED_OVER);
  const noted = children.map((child) => {
    const changes: Change[] = [
      ...child.changes.filter(isDiscrete),
      { kind: "slot", slot: PASSED_OVER, value: passed },
    ];
    if (changes[0].kind === "choose") passed = [...passed, changes[0].disjunct];
    return { ...child, changes };
  });
  return { kind, children: noted };
}

function rangeOf({ lp }: FocusNode, variable: number): FormBound {
  return { variable, lower: lp.lower(variable), upper: lp.upper(variable) };
}

/** Halving, or doubling where the range has no end, keeps the path short. */
function splitOpen(node: FocusNode, integers: readonly number[]): Split | undefined {
  const column = integers.find((j) => node.lp.lower(j) < node.lp.upper(j));
  if (column === undefined) return undefined;
  const { lower, upper } = rangeOf(node, column);
  let last = Math.floor((lower + upper) / 2);
  if (lower === -Infinity && upper === Infinity) last = Math.floor(node.point[column]);
  else if (upper === Infinity) last = Math.floor(lower + Math.abs(lower));
  else if (lower === -Infinity) last = Math.floor(upper - Math.abs(upper)) - 1;
  if (!Number.isSafeInteger(last)) throw new Undecided("failed");
  return splitRange("integer", column, last, last + 1, lower === -Infinity);
}
