import { AT_ZERO, BASIC } from "../../place";
import { Doubles, doubles, Integers, integers, NONE } from "./arrays";
import { Vertex } from "./vertex";

/** A shorter step is taken when it gives a pivot this many times larger. */
const MUCH_LARGER: f64 = 100;

/**
 * The dual ratio test. Along the dual step, the objective rises at the rate of the leaving
 * variable's violation. Each nonbasic variable whose reduced cost changes sign can flip to its other
 * bound, which lowers that rate; the one that would make it negative enters. Among near ties the
 * largest pivot wins (Harris).
 */
export class LongStep {
  /** The variables to flip, in the order in which the step passed them. */
  flips: Integers;
  flipCount: i32 = 0;
  /** When no variable enters: the violation that would be left after every flip. */
  shortfall: f64 = 0;
  /** The variables that can help, and the length of step at which each reduced cost reaches zero. */
  private variables: Integers;
  private ratios: Doubles;
  private count: i32 = 0;
  /** No step is longer than this, since a variable that can mend all of the violation is there. */
  private longest: f64 = Infinity;

  constructor(private vertex: Vertex) {
    this.flips = integers(vertex.value.length);
    this.variables = integers(vertex.value.length);
    this.ratios = doubles(vertex.value.length);
  }

  /** `violation` is how far the variable of the vertex's `row` must rise, or fall if negative. */
  choose(violation: f64, smallestPivot: f64, perturb: bool): i32 {
    const vertex = this.vertex;
    const variables = this.variables;
    this.collect(violation, smallestPivot, perturb);
    this.dropUnreachable();
    for (let k = (this.count >> 1) - 1; k >= 0; k--) this.sink(k);
    this.flipCount = 0;
    this.shortfall = abs(violation);
    while (this.count > 0) {
      const first = variables[0];
      const mended = abs(vertex.row.values[first]) * (vertex.upper[first] - vertex.lower[first]);
      if (mended >= this.shortfall) return this.retreat(this.largestOfTies());
      this.shortfall -= mended;
      this.flips[this.flipCount++] = first;
      variables[0] = variables[--this.count];
      this.ratios[0] = this.ratios[this.count];
      this.sink(0);
    }
    return NONE;
  }

  private collect(violation: f64, smallestPivot: f64, perturb: bool): void {
    const vertex = this.vertex;
    const variables = this.variables;
    const ratios = this.ratios;
    const lower = vertex.lower;
    const upper = vertex.upper;
    const reduced = vertex.reduced;
    const indices = vertex.row.indices;
    const values = vertex.row.values;
    const places = vertex.problem.places;
    const tolerance = vertex.dualTolerance;
    const against = violation > 0 ? -1.0 : 1.0;
    let helpers = 0;
    for (let k = 0, end = vertex.row.count; k < end; k++) {
      const v = indices[k];
      const place = places[v];
      const help = select(abs(values[v]), against * values[v] * <f64>place, place === AT_ZERO);
      variables[helpers] = v;
      helpers +=
        (<i32>(help > smallestPivot)) & (<i32>(place !== BASIC)) & (<i32>(lower[v] < upper[v]));
    }
    let longest = Infinity;
    let count = 0;
    for (let k = 0; k < helpers; k++) {
      const v = variables[k];
      const size = abs(values[v]);
      const move = copysign(1.0, against * values[v]);
      if (perturb && places[v] !== AT_ZERO && reduced[v] * move <= tolerance) {
        vertex.shiftCost(v, move * (tolerance + vertex.perturbation(vertex.cost[v])));
      }
      const slack = reduced[v] * move;
      if (slack > longest * size) continue;
      if (size * (upper[v] - lower[v]) >= abs(violation) && slack + tolerance < longest * size) {
        longest = max(slack + tolerance, 0) / size;
      }
      variables[count] = v;
      ratios[count++] = slack / size;
    }
    this.count = count;
    this.longest = longest;
  }

  private dropUnreachable(): void {
    const variables = this.variables;
    const ratios = this.ratios;
    const longest = this.longest;
    let count = 0;
    for (let k = 0, end = this.count; k < end; k++) {
      const ratio = ratios[k];
      variables[count] = variables[k];
      ratios[count] = ratio;
      count += <i32>(ratio <= longest);
    }
    this.count = count;
  }

  private largestOfTies(): i32 {
    const variables = this.variables;
    const ratios = this.ratios;
    const values = this.vertex.row.values;
    const tolerance = this.vertex.dualTolerance / 2;
    let longest = Infinity;
    for (let k = 0; k < this.count; k++) {
      if (ratios[k] >= longest) continue;
      longest = min(longest, ratios[k] + tolerance / abs(values[variables[k]]));
    }
    longest = max(longest, 0);
    let best = variables[0];
    for (let k = 1; k < this.count; k++) {
      const v = variables[k];
      if (ratios[k] <= longest && abs(values[v]) > abs(values[best])) best = v;
    }
    return best;
  }

  private retreat(entering: i32): i32 {
    const values = this.vertex.row.values;
    const wanted = MUCH_LARGER * abs(values[entering]);
    if (wanted > 1) return entering;
    for (let k = this.flipCount - 1; k >= 0; k--) {
      if (abs(values[this.flips[k]]) < wanted) continue;
      this.flipCount = k;
      return this.flips[k];
    }
    return entering;
  }

  /** Keeps the variables a heap, with the least ratio first. */
  private sink(from: i32): void {
    const variables = this.variables;
    const ratios = this.ratios;
    const count = this.count;
    const variable = variables[from];
    const ratio = ratios[from];
    let place = from;
    for (let child = 2 * place + 1; child < count; child = 2 * place + 1) {
      if (child + 1 < count && ratios[child + 1] < ratios[child]) child++;
      if (ratios[child] >= ratio) break;
      variables[place] = variables[child];
      ratios[place] = ratios[child];
      place = child;
    }
    variables[place] = variable;
    ratios[place] = ratio;
  }
}
