import type { FormBound } from "../../dnf/forms.js";
import type { LpRow, Simplex } from "../../lp/simplex.js";
import type { Change, Slot } from "../part.js";
import type { IndexSets } from "./index-sets.js";
import type { Node } from "./node.js";

interface Level {
  readonly node: Node;
  readonly dropCount: number;
  readonly slots: ReadonlyMap<Slot<unknown>, unknown>;
}

/** Keeps the LP and the index sets in the state of one node, with a level for each ancestor. */
export class Path {
  /** Whether the LP has changed since this was last cleared. */
  lpChanged = false;
  /** Whether a disjunction has lost all its disjuncts. */
  isEmpty = false;
  /** By variable. One past the LP's last is left over from another path. */
  readonly addedRows = new Map<number, LpRow>();
  private readonly levels: Level[] = [];
  private slots: ReadonlyMap<Slot<unknown>, unknown> = new Map();

  constructor(
    public lp: Simplex,
    private readonly indexSets: IndexSets,
  ) {}

  /** Undoes down to the common ancestor, and makes the changes from there on. */
  moveTo(node: Node): void {
    const { levels } = this;
    const descent: Node[] = [];
    let ancestor: Node | undefined = node;
    for (; ancestor && levels[ancestor.level]?.node !== ancestor; ancestor = ancestor.parent) {
      descent.push(ancestor);
    }
    this.undoTo(ancestor ? ancestor.level + 1 : 0);
    this.isEmpty = false;
    for (let next = descent.pop(); next; next = descent.pop()) {
      levels.push({ node: next, dropCount: this.indexSets.trail.length, slots: this.slots });
      this.lp.push();
      for (let k = 0; k < next.changes.length; k++) this.make(next.changes[k]);
    }
  }

  /** Carries on with another simplex, which is in the state of the root's relaxation. */
  replaceLp(lp: Simplex): void {
    const { node } = this.levels[this.levels.length - 1];
    this.undoTo(0);
    this.lp = lp;
    this.moveTo(node);
  }

  read<Value>(slot: Slot<Value>): Value {
    return this.slots.has(slot) ? (this.slots.get(slot) as Value) : slot.initial;
  }

  make(change: Change): void {
    switch (change.kind) {
      case "bound":
        return this.restrict(change);
      case "drop":
        return this.drop(change.disjunct);
      case "choose":
        return this.choose(change.disjunct);
      case "row":
        this.addedRows.set(this.lp.addRow(change.row), change.row);
        this.lpChanged = true;
        return;
      case "slot":
        this.slots = new Map(this.slots).set(change.slot, change.value);
    }
  }

  private undoTo(levelCount: number): void {
    while (this.levels.length > levelCount) {
      const { dropCount, slots } = this.levels.pop()!;
      this.lp.pop();
      this.indexSets.undo(dropCount);
      this.slots = slots;
    }
  }

  private restrict(bound: FormBound): void {
    if (intersect(this.lp, bound)) this.lpChanged = true;
  }

  private choose(disjunct: number): void {
    const { first, owner } = this.indexSets;
    for (let k = first[owner[disjunct]]; k < first[owner[disjunct] + 1]; k++) {
      if (k !== disjunct) this.drop(k);
    }
  }

  private drop(disjunct: number): void {
    const { indexSets } = this;
    if (!indexSets.alive[disjunct]) return;
    indexSets.drop(disjunct);
    const disjunction = indexSets.owner[disjunct];
    if (indexSets.aliveCount[disjunction] === 0) this.isEmpty = true;
    if (indexSets.aliveCount[disjunction] !== 1) return;
    const bounds = indexSets.bounds[indexSets.alive.indexOf(1, indexSets.first[disjunction])];
    for (let b = 0; b < bounds.length; b++) this.restrict(bounds[b]);
  }
}

/** Runs a trial with narrower bounds, and takes them back. */
export function within<Result>(
  lp: Simplex,
  bounds: readonly FormBound[],
  trial: () => Result,
): Result {
  lp.push();
  for (const bound of bounds) intersect(lp, bound);
  const result = trial();
  lp.pop();
  return result;
}

/** Narrows a variable's bounds. Returns whether they changed. */
export function intersect(lp: Simplex, { variable, lower, upper }: FormBound): boolean {
  const formerLower = lp.lower(variable);
  const formerUpper = lp.upper(variable);
  if (lower <= formerLower && upper >= formerUpper) return false;
  lp.setBounds(variable, Math.max(lower, formerLower), Math.min(upper, formerUpper));
  return true;
}
