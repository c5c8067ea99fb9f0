import type { Encoding } from "../../encoding/encode.js";
import { tasksOf, type Task } from "../no-overlap/cliques.js";
import {
  Gaps,
  separationsIn,
  type PlanarChoice,
  type Separation,
} from "../no-overlap/separations.js";

export interface CumulativeTask extends Task {
  readonly demand: number;
}

/** At no time do the demands of the running tasks add up to more than the capacity. */
export interface Cumulative {
  /** By falling demand, and then falling length. */
  readonly tasks: readonly CumulativeTask[];
  readonly capacity: number;
}

/** The gaps on each axis, and for each variable of the long axis its rectangle's other variable. */
interface Plane {
  readonly along: Gaps;
  readonly across: Gaps;
  readonly partners: ReadonlyMap<number, number>;
}

const SMALLEST_CUMULATIVE = 3;

/**
 * Finds rectangles that cannot overlap, and returns their projection on the longer axis: those that
 * cover one point of it lie apart on the other, so their widths fit within its extent.
 * Two that are too wide to lie side by side are apart on one axis in any case.
 */
export function cumulativeOf(encoding: Encoding): Cumulative | undefined {
  const { planar, linear } = separationsIn(encoding);
  const { lower } = encoding.system;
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
  const tasks = tasksOf(members, gaps)
    .map((task) => ({
      ...task,
      demand: widths[narrow.indexOf(task.view >> 1)]?.length ?? capacity,
    }))
    .filter(({ length, demand }) => length > 0 && demand > 0)
    .sort((a, b) => b.demand - a.demand || b.length - a.length);
  return tasks.length >= SMALLEST_CUMULATIVE && capacity < Infinity
    ? { tasks, capacity }
    : undefined;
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
  // In lengths of the rectangles themselves, since each axis has its own grid.
  const rangeOf = ({ first, lead, lag }: Separation): number =>
    (-lower[2 * first] - lower[2 * first + 1]) / Math.max(1, Math.min(lead, lag));
  const isSecondLonger =
    planar.reduce((sum, axes) => sum + (Math.sign(rangeOf(axes[1]) - rangeOf(axes[0])) || 0), 0) >
    0;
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
