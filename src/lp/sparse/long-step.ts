import { NONE } from "./candidates.js";
import { AT_ZERO, BASIC } from "./problem.js";
import type { Vertex } from "./vertex.js";

/** A shorter step is taken when it gives a pivot this many times larger. */
const MUCH_LARGER = 100;

/**
 * The dual ratio test. Along the dual step, the objective rises at the rate of the leaving
 * variable's violation. Each nonbasic variable whose reduced cost changes sign can flip to its other
 * bound, which lowers that rate; the one that would make it negative enters. Among near ties the
 * largest pivot wins (Harris).
 */
export class LongStep {
  /** The variables to flip, in the order in which the step passed them. */
  readonly flips: Int32Array;
  flipCount = 0;
  /** When no variable enters: the violation that would be left after every flip. */
  shortfall = 0;
  private readonly heap: Int32Array;
  private count = 0;
  /** By variable: the length of step at which its reduced cost reaches zero. */
  private readonly ratios: Float64Array;

  constructor(private readonly vertex: Vertex) {
    this.flips = new Int32Array(vertex.value.length);
    this.heap = new Int32Array(vertex.value.length);
    this.ratios = new Float64Array(vertex.value.length);
  }

  /** `violation` is how far the variable of the vertex's `row` must rise, or fall if negative. */
  choose(violation: number, smallestPivot: number, perturb: boolean): number {
    const { lower, upper, row } = this.vertex;
    const { heap } = this;
    this.collect(Math.sign(violation), smallestPivot, perturb);
    for (let k = (this.count >> 1) - 1; k >= 0; k--) this.sink(k);
    this.flipCount = 0;
    this.shortfall = Math.abs(violation);
    while (this.count > 0) {
      const first = heap[0];
      const mended = Math.abs(row.values[first]) * (upper[first] - lower[first]);
      if (mended >= this.shortfall) return this.retreat(this.largestOfTies());
      this.shortfall -= mended;
      this.flips[this.flipCount++] = first;
      heap[0] = heap[--this.count];
      this.sink(0);
    }
    return NONE;
  }

  private collect(direction: number, smallestPivot: number, perturb: boolean): void {
    const { vertex, heap, ratios } = this;
    const { lower, upper, reduced, dualTolerance } = vertex;
    const { indices, values, count } = vertex.row;
    const { places } = vertex.problem;
    this.count = 0;
    for (let k = 0; k < count; k++) {
      const v = indices[k];
      if (places[v] === BASIC) continue;
      const help = -direction * values[v];
      const move = places[v] === AT_ZERO ? Math.sign(help) : places[v];
      if (!(help * move > smallestPivot) || lower[v] === upper[v]) continue;
      if (perturb && places[v] !== AT_ZERO && reduced[v] * move <= dualTolerance) {
        vertex.shiftCost(v, move * (dualTolerance + vertex.perturbation(vertex.cost[v])));
      }
      ratios[v] = reduced[v] / help;
      heap[this.count++] = v;
    }
  }

  private largestOfTies(): number {
    const { heap, ratios, count } = this;
    const { values } = this.vertex.row;
    const tolerance = this.vertex.dualTolerance / 2;
    let longest = Infinity;
    for (let k = 0; k < count; k++) {
      const v = heap[k];
      if (ratios[v] < longest)
        longest = Math.min(longest, ratios[v] + tolerance / Math.abs(values[v]));
    }
    longest = Math.max(longest, 0);
    let best = heap[0];
    for (let k = 1; k < count; k++) {
      const v = heap[k];
      if (ratios[v] <= longest && Math.abs(values[v]) > Math.abs(values[best])) best = v;
    }
    return best;
  }

  private retreat(entering: number): number {
    const { values } = this.vertex.row;
    const wanted = MUCH_LARGER * Math.abs(values[entering]);
    if (wanted > 1) return entering;
    for (let k = this.flipCount - 1; k >= 0; k--) {
      if (Math.abs(values[this.flips[k]]) < wanted) continue;
      this.flipCount = k;
      return this.flips[k];
    }
    return entering;
  }

  private sink(from: number): void {
    const { heap, ratios, count } = this;
    const variable = heap[from];
    let place = from;
    for (let child = 2 * place + 1; child < count; child = 2 * place + 1) {
      if (child + 1 < count && ratios[heap[child + 1]] < ratios[heap[child]]) child++;
      if (ratios[heap[child]] >= ratios[variable]) break;
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = variable;
  }
}
