import type { FormBound } from "../../dnf/forms.js";
import type { Control } from "../../dnf/outcome.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { Catalogue } from "./catalogue.js";
import { isRounding, Undecided } from "./polyhedron.js";
import { Region, type Choice } from "./region.js";

/** Objective values this close, relative to their size when that is above 1, are the same. */
const TIE = 1e-9;
const INTEGRALITY = 1e-7;

interface Branch {
  readonly choice: Choice;
  /** The disjuncts of the siblings that were searched before. */
  readonly passedOver?: readonly Choice[];
}

/** A node on the path from the root. */
interface Node extends Branch {
  /** Those still to visit. */
  readonly children: Branch[];
  /** The disjunctions that hold throughout each child, and did not need to above this node. */
  readonly settled: number[];
  /** Whether a solution is known to lie below. */
  isFruitful: boolean;
}

/**
 * A depth-first search over disjuncts and integer values that goes on past the first solution. A
 * leaf is a polyhedron on which every disjunction holds and every integer is fixed.
 */
export class Enumeration {
  readonly region: Region;
  readonly catalogue: Catalogue;
  readonly path: Node[] = [];
  nodes = 0;
  /** Nodes since the last leaf. */
  barrenNodes = 0;
  private readonly isSettled: Uint8Array;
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
    this.isSettled = new Uint8Array(program.disjunctions.length);
    const integers = program.columns.map((_, j) => j).filter((j) => program.columns[j].integer);
    this.visibleIntegers = integers.filter((j) => !isHidden[j]);
    this.hiddenIntegers = integers.filter((j) => isHidden[j]);
  }

  /** Visits one node. False if none was left. */
  advance(): boolean {
    while (this.path.at(-1)?.children.length === 0) this.retreatTo(this.path.length - 1);
    const branch = this.nodes === 0 ? { choice: [] } : this.path.at(-1)?.children.shift();
    if (!branch) return false;
    this.nodes++;
    this.barrenNodes++;
    const node: Node = { ...branch, children: [], settled: [], isFruitful: false };
    this.path.push(node);
    this.region.polyhedron.push();
    this.region.restrict([...node.choice, ...this.region.objectiveAtMost(this.ceiling)]);
    for (const child of this.childrenOf(node)) node.children.push(child);
    return true;
  }

  /** Abandons the nodes at this depth and below. */
  retreatTo(depth: number): void {
    for (const { settled } of this.path.splice(depth)) {
      for (const disjunction of settled) this.isSettled[disjunction] = 0;
      this.region.polyhedron.pop();
    }
  }

  private childrenOf(node: Node): Branch[] {
    const { region } = this;
    const point = region.polyhedron.anyPoint();
    if (!point) return [];
    const holdsThroughout = (choice: Choice): boolean =>
      region.holdsAt(choice, point) && region.implies(choice);
    // Inside a disjunct that has been searched, every leaf would lie inside an earlier one.
    if (this.path.some(({ passedOver }) => passedOver?.some(holdsThroughout))) return [];
    const violated = this.tightestViolated(point);
    if (violated >= 0) return this.splitDisjunction(node, violated);

    const isFractional = (j: number): boolean =>
      Math.abs(point[j] - Math.round(point[j])) > INTEGRALITY;
    const isOpen = (j: number): boolean => !region.isFixed(j);
    const integer =
      this.visibleIntegers.find(isFractional) ??
      this.hiddenIntegers.find(isFractional) ??
      this.visibleIntegers.find(isOpen);
    if (integer !== undefined) return halves(region.polyhedron.boundsOf(integer), point[integer]);

    if (this.catalogue.covers(region.polyhedron, point)) return [];
    for (const [disjunction, choices] of region.choices.entries()) {
      if (this.isSettled[disjunction]) continue;
      if (!choices.some(holdsThroughout)) return this.splitDisjunction(node, disjunction);
      this.settle(node, disjunction);
    }
    const hidden = this.hiddenIntegers.find(isOpen);
    if (hidden !== undefined) return halves(region.polyhedron.boundsOf(hidden), point[hidden]);
    this.recordLeaf();
    return [];
  }

  /** Among the disjunctions that the point violates, the one with the fewest disjuncts left; or −1. */
  private tightestViolated(point: Float64Array): number {
    const { region } = this;
    const holds = ({ variable, lower, upper }: FormBound): boolean =>
      isRounding(Math.max(lower - point[variable], point[variable] - upper), point[variable]);
    let tightest = -1;
    let fewest = Infinity;
    region.choices.forEach((choices, disjunction) => {
      if (this.isSettled[disjunction] || choices.some((choice) => choice.every(holds))) return;
      const left = choices.filter((choice) => region.mayAllow(choice)).length;
      if (left < fewest) [tightest, fewest] = [disjunction, left];
    });
    return tightest;
  }

  private splitDisjunction(node: Node, disjunction: number): Branch[] {
    const { region } = this;
    this.settle(node, disjunction);
    const exclusions: FormBound[] = [];
    const choices = region.choices[disjunction].filter((choice) => region.mayAllow(choice));
    return choices.map((choice, k) => {
      const child = { choice: [...choice, ...exclusions], passedOver: choices.slice(0, k) };
      exclusions.push(...region.complementOf(choice));
      return child;
    });
  }

  private settle(node: Node, disjunction: number): void {
    this.isSettled[disjunction] = 1;
    node.settled.push(disjunction);
  }

  private recordLeaf(): void {
    const { region, catalogue } = this;
    const { objective } = this.program;
    for (const node of this.path) node.isFruitful = true;
    this.barrenNodes = 0;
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

/** Halving, or doubling where the range has no end, keeps the path short. */
function halves({ variable, lower, upper }: FormBound, value: number): Branch[] {
  let last = Math.floor((lower + upper) / 2);
  if (lower === -Infinity && upper === Infinity) last = Math.floor(value);
  else if (upper === Infinity) last = Math.floor(lower + Math.abs(lower));
  else if (lower === -Infinity) last = Math.floor(upper - Math.abs(upper)) - 1;
  if (!Number.isSafeInteger(last)) throw new Undecided("failed");
  const below = { choice: [{ variable, lower, upper: last }] };
  const above = { choice: [{ variable, lower: last + 1, upper }] };
  return lower === -Infinity ? [above, below] : [below, above];
}
