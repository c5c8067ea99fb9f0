/**
 * Variable v has two views: 2v is the variable and 2v + 1 its negative, so that every bound is a
 * lower bound. A literal says `view >= value`. On whole numbers its negation is
 * `view ^ 1 >= 1 − value`.
 *
 * A guard is a view of a 0/1 variable, standing for "it is 1" (even) or "it is 0" (odd).
 */

/** Variable 0 is the constant 1. */
export const ALWAYS = 0;

/** The value in the literal that says that a guard holds. */
export function guardValue(guard: number): number {
  return 1 - (guard & 1);
}

export function viewValue(view: number, values: ArrayLike<number>): number {
  return view & 1 ? -values[view >> 1] : values[view >> 1];
}

/** A copy with room for at least `length` entries. */
export function grown<Items extends Int32Array | Float64Array>(
  items: Items,
  length: number,
): Items {
  const size = Math.max(length, 2 * items.length);
  const larger = items instanceof Int32Array ? new Int32Array(size) : new Float64Array(size);
  larger.set(items);
  return larger as Items;
}

/** A reusable list of literals. */
export class Literals {
  views = new Int32Array(64);
  values = new Float64Array(64);
  size = 0;

  add(view: number, value: number): void {
    if (this.size === this.views.length) this.grow();
    this.views[this.size] = view;
    this.values[this.size++] = value;
  }

  addGuard(guard: number): void {
    if (guard !== ALWAYS) this.add(guard, guardValue(guard));
  }

  swap(first: number, second: number): void {
    const { views, values } = this;
    const view = views[first];
    const value = values[first];
    views[first] = views[second];
    values[first] = values[second];
    views[second] = view;
    values[second] = value;
  }

  private grow(): void {
    this.views = grown(this.views, 0);
    this.values = grown(this.values, 0);
  }
}
