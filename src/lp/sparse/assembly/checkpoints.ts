import { BASIC } from "../../place";
import { copy, Doubles, doubles, Integers, integers } from "./arrays";
import { SavedFactor } from "./factor";
import { Vertex } from "./vertex";

const MOST_CHECKPOINTS = 4;

class Checkpoint {
  factor: SavedFactor;
  basic: Integers;
  value: Doubles;
  reduced: Doubles;
  weights: Doubles;

  constructor(vertex: Vertex) {
    this.factor = new SavedFactor(vertex.rowCapacity);
    this.basic = integers(vertex.rowCapacity);
    this.value = doubles(vertex.value.length);
    this.reduced = doubles(vertex.value.length);
    this.weights = doubles(vertex.value.length);
  }
}

/**
 * Copies of the last few vertices from which a pushed level was solved. A search comes back to them
 * for the next child or trial, and a copy is far cheaper than a factorisation.
 */
export class Checkpoints {
  private ring: StaticArray<Checkpoint | null> = new StaticArray(MOST_CHECKPOINTS);
  private newest: i32 = 0;
  private count: i32 = 0;

  constructor(
    private vertex: Vertex,
    private weights: Doubles,
  ) {}

  clear(): void {
    this.count = 0;
  }

  /** The reduced costs must be those of the true costs, and the values must satisfy the rows. */
  save(): void {
    const vertex = this.vertex;
    if (this.count === 0 || !this.isCurrent(this.ring[this.newest]!)) {
      this.newest = (this.newest + 1) % MOST_CHECKPOINTS;
      this.count = min(this.count + 1, MOST_CHECKPOINTS);
    }
    if (this.ring[this.newest] === null) this.ring[this.newest] = new Checkpoint(vertex);
    const saved = this.ring[this.newest]!;
    const count = vertex.problem.variableCount;
    vertex.factor.save(saved.factor);
    copy(saved.basic, vertex.basic, vertex.problem.rows.count);
    copy(saved.value, vertex.value, count);
    copy(saved.reduced, vertex.reduced, count);
    copy(saved.weights, this.weights, count);
  }

  /** Returns to the problem's basis. False means that it still needs to be factorised. */
  restore(): bool {
    const vertex = this.vertex;
    for (; this.count > 0; this.count--) {
      const saved = this.ring[this.newest]!;
      if (this.isCurrent(saved)) {
        const count = vertex.problem.variableCount;
        copy(this.weights, saved.weights, count);
        if (!vertex.factor.restore(saved.factor)) return false;
        copy(vertex.basic, saved.basic, vertex.problem.rows.count);
        copy(vertex.value, saved.value, count);
        copy(vertex.reduced, saved.reduced, count);
        vertex.indexBasis();
        return true;
      }
      this.newest = (this.newest + MOST_CHECKPOINTS - 1) % MOST_CHECKPOINTS;
    }
    return false;
  }

  private isCurrent(saved: Checkpoint): bool {
    const places = this.vertex.problem.places;
    const basic = saved.basic;
    for (let i = 0, size = this.vertex.problem.rows.count; i < size; i++) {
      if (places[basic[i]] !== BASIC) return false;
    }
    return true;
  }
}
