import { Integers, integers, withRoom, zero } from "../../../lp/sparse/assembly/arrays";
import { COVER_MARGIN, ON_BOUND } from "../../../numerics/cuts";
import { Knapsack, KnapsackCut, KnapsackRule, Term } from "./knapsack";
import { Ranking } from "./ranking";

export function isBinary(term: Term): bool {
  return term.range === 1;
}

/** A cut from binaries that do not all fit, once those with a negative weight are complemented. */
export abstract class CoverRule extends KnapsackRule {
  /** Of the cover's members, the heaviest first. */
  protected weights: f64[] = [];
  protected capacity: f64 = 0;
  /** By how much the members pass the capacity. */
  protected excess: f64 = 0;
  /** Weights this near each other may be equal but for rounding. */
  protected margin: f64 = 0;
  private isMember: Integers = integers(16);
  private candidates: Ranking = new Ranking();
  private members: Ranking = new Ranking();

  /** The coefficient of a complemented binary. */
  protected abstract lifted(weight: f64, isMember: bool): f64;

  /** Takes the binaries that are nearest to 1 at the point. Other integers take no part. */
  protected findCover(knapsack: Knapsack): bool {
    const terms = knapsack.integers;
    const candidates = this.candidates;
    const members = this.members;
    this.capacity = knapsack.capacity;
    candidates.count = members.count = 0;
    for (let j = 0; j < terms.count; j++) {
      const term = terms.at(j);
      if (!isBinary(term)) continue;
      if (term.weight < 0) this.capacity -= term.weight;
      const value = term.weight > 0 ? term.value : 1 - term.value;
      const size = abs(term.weight);
      if (value > ON_BOUND) candidates.add(j, value < 1 ? (1 - value) / size : -size);
    }
    if (!(this.capacity > 0)) return false;
    candidates.sort();
    this.margin = COVER_MARGIN * this.capacity;
    this.excess = -this.capacity;
    for (let k = 0; k < candidates.count && this.excess <= 10 * this.margin; k++) {
      const size = abs(terms.at(candidates.items[k]).weight);
      members.add(candidates.items[k], -size);
      this.excess += size;
    }
    if (this.excess <= 10 * this.margin) return false;
    members.sort();
    this.isMember = withRoom(this.isMember, terms.count);
    zero(this.isMember, terms.count);
    this.weights.length = 0;
    for (let k = 0; k < members.count; k++) {
      this.isMember[members.items[k]] = 1;
      this.weights.push(abs(terms.at(members.items[k]).weight));
    }
    return true;
  }

  /** A wider integer counts as a real: it is dropped if its weight is positive. */
  protected write(knapsack: Knapsack, realFactor: f64, side: f64, into: KnapsackCut): void {
    into.realFactor = realFactor;
    into.side = side;
    for (let j = 0; j < knapsack.integers.count; j++) {
      const term = knapsack.integers.at(j);
      if (isBinary(term)) {
        const coefficient = this.lifted(abs(term.weight), this.isMember[j] === 1);
        into.coefficients[j] = term.weight > 0 ? coefficient : -coefficient;
        if (term.weight < 0) into.side -= coefficient;
      } else into.coefficients[j] = realFactor * min(0, term.weight);
    }
  }
}
