import { LARGEST_WHOLE } from "../../numerics/search-tolerances.js";
import type { IndexSets } from "./index-sets.js";
import { guardValue } from "./literals.js";
import { nodeBelow, type Change, type Node, type Slot } from "./node.js";
import type { Consistency, Reasoner } from "./reasoner.js";
import type { Relaxation } from "./relaxation.js";

type Slots = ReadonlyMap<Slot<unknown>, unknown>;

/** A stretch of the path that shares one `push` of the LP. */
interface Frame {
  readonly nodes: readonly Node[];
  /** The trail's level once their changes are made. */
  level: number;
  slots: Slots;
  /** Whether its last node was the focus in it, so that its children start from their parent's basis. */
  isSolved: boolean;
}

/**
 * Keeps the trail and the LP in the state of one node. A backjump or a dive may take the trail
 * elsewhere, and the decisions of the path are then made again. The root's changes are facts.
 */
export class Path {
  private readonly frames: Frame[];
  /** How many frames had their literals on the trail when it was last looked at. */
  private onTrail = 1;
  private isRootNoted = false;
  /** Stands for wherever a dive is. */
  private readonly diveNode: Node;

  constructor(
    readonly root: Node,
    private readonly reasoner: Reasoner,
    private readonly relaxation: Relaxation,
    private readonly indexSets: IndexSets,
  ) {
    this.frames = [{ nodes: [root], level: 0, slots: new Map(), isSolved: false }];
    this.diveNode = nodeBelow(root, -1, { changes: [], bound: -Infinity, depth: 1 });
  }

  private get top(): Frame {
    return this.frames[this.frames.length - 1];
  }

  /** The LP is moved only if propagation leaves the node alive. */
  moveTo(node: Node): Consistency {
    const { frames, reasoner } = this;
    const descent = this.leaveFor(node);
    const { basis } = node;
    node.basis = undefined;
    if (!reasoner.settle()) return "false";
    this.onTrail = Math.min(this.onTrail, frames.length);
    while (frames[this.onTrail - 1].level > reasoner.lowestLevel) this.onTrail--;
    reasoner.backtrack(frames[this.onTrail - 1].level);
    reasoner.lowestLevel = Infinity;
    for (; this.onTrail < frames.length; this.onTrail++) {
      const consistency = this.assumeAll(frames[this.onTrail].nodes);
      if (consistency !== "holds") return consistency;
      frames[this.onTrail].level = reasoner.trail.level;
    }
    for (const nodes of [descent.slice(0, -1), descent.slice(-1)]) {
      const consistency = this.assumeAll(nodes);
      if (consistency !== "holds") return consistency;
      if (nodes.length > 0) this.onTrail = this.open(nodes);
    }
    this.relaxation.isBehind = true;
    if (basis && (descent.length > 1 || !frames.at(-2)?.isSolved))
      this.relaxation.lp.loadBasis(basis);
    this.top.isSolved = true;
    return "holds";
  }

  /** Sets the LP from the trail, wherever a dive has taken that. Successive calls share a basis. */
  moveToDive(): void {
    if (this.top.nodes[0] !== this.diveNode) {
      this.leaveFor(this.root);
      this.open([this.diveNode]);
      this.onTrail = 1;
    }
    this.relaxation.resetToTrail();
  }

  /** Makes a change at the node that the path leads to. */
  make(change: Change): Consistency {
    const isAtRoot = this.frames.length === 1;
    const consistency = this.assume(change, isAtRoot);
    if (consistency !== "holds") return consistency;
    this.makeInLp(change);
    this.top.level = this.reasoner.trail.level;
    if (isAtRoot) this.isRootNoted = false;
    return consistency;
  }

  /** Runs a trial in a frame of its own. With `keepsTrail`, the trail is left as the trial leaves it. */
  within<Result>(trial: () => Result, keepsTrail = false): Result {
    const { relaxation, reasoner } = this;
    const { level } = reasoner.trail;
    void relaxation.lp;
    const { isChanged } = relaxation;
    this.open([]);
    try {
      return trial();
    } finally {
      this.close();
      if (!keepsTrail) reasoner.backtrack(level);
      relaxation.isChanged = isChanged;
      relaxation.isBehind = false;
    }
  }

  /** The rows of the root's LP have changed other than by `make`. */
  noteRootChanged(): void {
    this.isRootNoted = false;
  }

  read<Value>(slot: Slot<Value>): Value {
    const { slots } = this.top;
    return slots.has(slot) ? (slots.get(slot) as Value) : slot.initial;
  }

  /** Closes the frames that do not lead to the node. Returns the nodes from there down to it. */
  private leaveFor(node: Node): Node[] {
    const descent: Node[] = [];
    for (let step = node; step !== this.top.nodes.at(-1);) {
      if (this.frames.length > 1 && this.top.nodes.at(-1)!.depth >= step.depth) this.close();
      else step = descent[descent.push(step) - 1].parent!;
    }
    return descent.reverse();
  }

  /** Returns the number of frames. */
  private open(nodes: readonly Node[]): number {
    const { frames, relaxation } = this;
    if (frames.length === 1 && !this.isRootNoted) relaxation.noteRoot();
    this.isRootNoted = true;
    relaxation.push();
    frames.push({
      nodes,
      level: this.reasoner.trail.level,
      slots: this.top.slots,
      isSolved: false,
    });
    for (const { changes } of nodes) for (const change of changes) this.makeInLp(change);
    return frames.length;
  }

  private close(): void {
    this.frames.pop();
    this.relaxation.pop();
  }

  /** A node that fails is marked, so that its other descendants fail at once. */
  private assumeAll(nodes: readonly Node[]): Consistency {
    for (const node of nodes) {
      let consistency: Consistency = node.bound === Infinity ? "false" : "holds";
      for (let k = 0; k < node.changes.length && consistency === "holds"; k++) {
        consistency = this.assume(node.changes[k], false);
      }
      if (consistency === "holds") continue;
      node.bound = Infinity;
      return consistency;
    }
    return "holds";
  }

  private assume(change: Change, isFact: boolean): Consistency {
    const { reasoner, indexSets } = this;
    if (change.kind === "row" || change.kind === "slot") return "holds";
    if (change.kind !== "bound") {
      const guard = indexSets.guards[change.disjunct] ^ Number(change.kind === "drop");
      this.relaxation.isBehind = true;
      return reasoner.assume(guard, guardValue(guard), isFact);
    }
    if (!indexSets.isInteger(change.variable)) return "holds";
    const view = 2 * change.variable + 2;
    const raise = (side: number, value: number): Consistency =>
      Math.abs(value) > LARGEST_WHOLE
        ? "holds"
        : reasoner.assume(side, Math.ceil(value) + 0, isFact);
    this.relaxation.isBehind = true;
    const consistency = raise(view, change.lower);
    return consistency === "holds" ? raise(view + 1, -change.upper) : consistency;
  }

  private makeInLp(change: Change): void {
    const { relaxation, top } = this;
    if (change.kind === "bound") relaxation.restrict(change);
    else if (change.kind === "row") relaxation.addRow(change.row, change.isGlobal ?? false);
    else if (change.kind === "slot") top.slots = new Map(top.slots).set(change.slot, change.value);
  }
}
