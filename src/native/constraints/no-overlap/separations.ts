import type { Encoding } from "../../encoding/encode.js";
import type { Choice, System } from "../../encoding/system.js";

/** Two variables kept apart: first + lead <= second, or second + lag <= first. */
export interface Separation {
  readonly first: number;
  readonly second: number;
  /** Infinity if that order is not among the alternatives. */
  lead: number;
  lag: number;
}

/**
 * Reads a choice as "apart along one of these axes", by rising first variable. Undefined unless
 * each alternative holds a difference row; its other rows are passed over, which only weakens it.
 */
function separationsOf(choice: Choice, system: System): Separation[] | undefined {
  const separations: Separation[] = [];
  for (const alternative of choice) {
    const row = alternative.find(
      (row) =>
        system.isUnitRow(row) && row.views.length === 2 && (row.views[0] + row.views[1]) % 2 === 1,
    );
    if (!row) return undefined;
    const first = row.views[0] >> 1;
    const second = row.views[1] >> 1;
    let separation = separations.find((other) => other.first === first && other.second === second);
    if (!separation)
      separations.push((separation = { first, second, lead: Infinity, lag: Infinity }));
    if (row.views[0] & 1) separation.lag = Math.min(separation.lag, -row.bound);
    else separation.lead = Math.min(separation.lead, -row.bound);
  }
  return separations.length === 2 && separations[0].first > separations[1].first
    ? separations.reverse()
    : separations;
}

/** A choice between lying apart on one axis and on another. */
export type PlanarChoice = readonly [Separation, Separation];

const found = new WeakMap<System, { linear: Gaps; planar: PlanarChoice[] }>();

/** The choices that keep two variables apart on one axis, and those that do so on one of two. */
export function separationsIn({ system, choices }: Encoding): {
  linear: Gaps;
  planar: PlanarChoice[];
} {
  if (found.has(system)) return found.get(system)!;
  const [linear, planar] = [new Gaps(), new Array<PlanarChoice>()];
  for (const choice of choices) {
    const separations = separationsOf(choice, system);
    if (separations?.length === 1) linear.add(separations[0]);
    if (separations?.length === 2) planar.push([separations[0], separations[1]]);
  }
  found.set(system, { linear, planar });
  return { linear, planar };
}

/** For pairs of variables, how far one lies past the other if it comes later. */
export class Gaps {
  readonly neighbours = new Map<number, Map<number, number>>();

  /** Of several separations of one pair, the widest is kept. */
  add({ first, second, lead, lag }: Separation): void {
    if (this.has(first, second) && this.of(first, second) + this.of(second, first) >= lead + lag)
      return;
    this.set(first, second, lead);
    this.set(second, first, lag);
  }

  has(earlier: number, later: number): boolean {
    return this.neighbours.get(earlier)?.has(later) ?? false;
  }

  of(earlier: number, later: number): number {
    return this.neighbours.get(earlier)!.get(later)!;
  }

  private set(earlier: number, later: number, gap: number): void {
    let gaps = this.neighbours.get(earlier);
    if (!gaps) this.neighbours.set(earlier, (gaps = new Map()));
    gaps.set(later, gap);
  }
}
