import type { System } from "../encoding/system.js";
import { tasksOf, type Task } from "./cliques.js";
import { Gaps, type Separation } from "./separations.js";

export interface Load extends Task {
  readonly demand: number;
}

/** At no time do the demands of the running loads add up to more than the capacity. */
export interface Shelf {
  /** By falling demand, and then falling length. */
  readonly loads: readonly Load[];
  readonly capacity: number;
}

const SMALLEST_SHELF = 3;

/**
 * Finds rectangles that cannot overlap, and returns their projections on the longer axis: those that
 * cover one point of it lie apart on the other, so their widths fit within its extent.
 *
 * `planar` has the choices between two axes. `linear` has the pairs that lie apart on one axis in
 * any case, such as two rectangles too wide to lie side by side.
 */
export function shelvesOf(
  planar: readonly (readonly [Separation, Separation])[],
  linear: Gaps,
  system: System,
): Shelf[] {
  const along = new Gaps();
  const across = new Gaps();
  const partners = new Map<number, number>();
  const taken = new Set<number>();
  const pair = (variable: number, partner: number): boolean => {
    if (!partners.has(variable) && !taken.has(partner)) {
      partners.set(variable, partner);
      taken.add(partner);
    }
    return partners.get(variable) === partner;
  };
  const rangeOf = ({ first, second }: Separation): number =>
    -(
      system.lower[2 * first] +
      system.lower[2 * first + 1] +
      system.lower[2 * second] +
      system.lower[2 * second + 1]
    );
  const isSwapped =
    planar.reduce((sum, [first, second]) => sum + rangeOf(second) - rangeOf(first), 0) > 0;
  for (const axes of planar) {
    const [first, second] = isSwapped ? axes.toReversed() : axes;
    if (along.has(first.first, first.second)) continue;
    if (!pair(first.first, second.first) || !pair(first.second, second.second)) continue;
    along.add(first);
    across.add(second);
  }

  const shelves: Shelf[] = [];
  const placed = new Set<number>();
  const areApart = (a: number, b: number): boolean => along.has(a, b) || linear.has(a, b);
  for (const [seed, neighbours] of along.neighbours) {
    if (placed.has(seed)) continue;
    const members = [seed];
    for (const other of [...neighbours.keys(), ...(linear.neighbours.get(seed)?.keys() ?? [])]) {
      if (members.every((member) => areApart(member, other))) members.push(other);
    }
    for (const member of members) placed.add(member);
    const gaps = new Gaps();
    for (const first of members) {
      for (const second of members) {
        if (first >= second) continue;
        const known = along.has(first, second) ? along : linear;
        gaps.add({ first, second, lead: known.of(first, second), lag: known.of(second, first) });
      }
    }
    // A member that shares no point of the long axis with any other may as well take the whole width.
    const isFlexible = (member: number): boolean =>
      members.some((other) => along.has(member, other));
    const flexible = members.filter(isFlexible);
    const widths = tasksOf(
      flexible.map((member) => partners.get(member)!),
      across,
    );
    const shelf = shelfOf(
      tasksOf(members, gaps),
      new Map(flexible.map((member, k) => [member, widths[k]])),
      system,
    );
    if (shelf) shelves.push(shelf);
  }
  return shelves;
}

function shelfOf(
  tasks: readonly Task[],
  widths: ReadonlyMap<number, Task>,
  { lower }: System,
): Shelf | undefined {
  const extentOf = (stretches: readonly Task[]): number =>
    Math.max(...stretches.map(({ view, offset, length }) => offset + length - lower[view ^ 1])) -
    Math.min(...stretches.map(({ view, offset }) => offset + lower[view]));
  const capacity = extentOf([...widths.values()]);
  const loads: Load[] = tasks
    .map((task) => ({ ...task, demand: widths.get(task.view >> 1)?.length ?? capacity }))
    .filter(({ length, demand }) => length > 0 && demand > 0)
    .sort((a, b) => b.demand - a.demand || b.length - a.length || a.view - b.view);
  if (loads.length < SMALLEST_SHELF) return undefined;
  return { loads, capacity };
}
