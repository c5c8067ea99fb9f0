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

/** A choice between lying apart on one axis and on another. */
export type PlanarChoice = readonly [Separation, Separation];

/** The gaps on each axis, and for each variable of the long axis its rectangle's other variable. */
interface Plane {
  readonly along: Gaps;
  readonly across: Gaps;
  readonly partners: ReadonlyMap<number, number>;
}

const SMALLEST_SHELF = 3;

/**
 * Finds rectangles that cannot overlap, and returns their projection on the longer axis: those that
 * cover one point of it lie apart on the other, so their widths fit within its extent.
 *
 * `linear` has the pairs that lie apart on one axis in any case, such as two rectangles too wide to
 * lie side by side.
 */
export function shelfOf(
  planar: readonly PlanarChoice[],
  linear: Gaps,
  { lower }: System,
): Shelf | undefined {
  if (planar.length === 0) return undefined;
  const { along, across, partners } = planeOf(planar, lower);
  const members = membersOf(along, linear);
  const gaps = new Gaps();
  for (const first of members) {
    for (const second of members) {
      if (first >= second) continue;
      const known = along.has(first, second) ? along : linear;
      gaps.add({ first, second, lead: known.of(first, second), lag: known.of(second, first) });
    }
  }
  // A member that can lie beside no other may as well take the whole width.
  const narrow = members.filter((member) => members.some((other) => along.has(member, other)));
  const widths = tasksOf(
    narrow.map((member) => partners.get(member)!),
    across,
  );
  const [, capacity] = windowOf(widths, lower);
  const loads = tasksOf(members, gaps)
    .map((task) => ({
      ...task,
      demand: widths[narrow.indexOf(task.view >> 1)]?.length ?? capacity,
    }))
    .filter(({ length, demand }) => length > 0 && demand > 0)
    .sort((a, b) => b.demand - a.demand || b.length - a.length);
  return loads.length >= SMALLEST_SHELF ? { loads, capacity } : undefined;
}

/** Where the stretch that must hold all the tasks starts, and how long it is. */
export function windowOf(tasks: readonly Task[], lower: ArrayLike<number>): [number, number] {
  let start = Infinity;
  let end = -Infinity;
  for (const { view, offset, length } of tasks) {
    start = Math.min(start, lower[view] + offset);
    end = Math.max(end, offset + length - lower[view ^ 1]);
  }
  return [start, end - start];
}

/** Variables are paired in their order. A choice that disagrees with the pairs so far is left out. */
function planeOf(planar: readonly PlanarChoice[], lower: readonly number[]): Plane {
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
  const rangeOf = ({ first }: Separation): number => -lower[2 * first] - lower[2 * first + 1];
  const isSecondLonger =
    planar.reduce((sum, axes) => sum + rangeOf(axes[1]) - rangeOf(axes[0]), 0) > 0;
  for (const axes of planar) {
    const [long, short] = isSecondLonger ? axes.toReversed() : axes;
    if (along.has(long.first, long.second)) continue;
    if (!pair(long.first, short.first) || !pair(long.second, short.second)) continue;
    along.add(long);
    across.add(short);
  }
  return { along, across, partners };
}

/** Grows a set in which all pairs are kept apart, from the rectangle with the most neighbours. */
function membersOf(along: Gaps, linear: Gaps): number[] {
  let candidates: number[] = [];
  for (const [seed, neighbours] of along.neighbours) {
    const others = [...neighbours.keys(), ...(linear.neighbours.get(seed)?.keys() ?? [])];
    if (others.length >= candidates.length) candidates = [seed, ...others];
  }
  const members: number[] = [];
  for (const candidate of candidates) {
    const isApart = (member: number): boolean =>
      along.has(member, candidate) || linear.has(member, candidate);
    if (members.every(isApart)) members.push(candidate);
  }
  return members;
}
