import type { Gaps } from "./separations.js";

/** The stretch of an axis from `view + offset`, for `length`. */
export interface Task {
  readonly view: number;
  readonly offset: number;
  readonly length: number;
}

/** Pairs alone do all that can be done for fewer tasks. */
const SMALLEST_CLIQUE = 3;
/** Pairs looked at while growing cliques, for each pair that there is. */
const EFFORT_PER_PAIR = 20;

/** Sets of tasks that cannot overlap: a greedy cover of the separated variables by cliques. */
export function cliquesOf(gaps: Gaps): Task[][] {
  const cliques: Task[][] = [];
  const covered = new Map<number, Set<number>>();
  let effort = 0;
  for (const [variable, neighbours] of gaps.neighbours) {
    covered.set(variable, new Set());
    effort += EFFORT_PER_PAIR * neighbours.size;
  }
  for (const [seed, neighbours] of gaps.neighbours) {
    if (covered.get(seed)!.size === neighbours.size) continue;
    const widthOf = (other: number): number => gaps.of(seed, other) + gaps.of(other, seed);
    const candidates = [...neighbours.keys()].sort((a, b) => widthOf(b) - widthOf(a));
    for (const partner of candidates) {
      if (covered.get(seed)!.has(partner) || effort < 0) continue;
      const members = [seed, partner];
      for (const candidate of candidates) {
        effort -= members.length;
        if (members.every((member) => gaps.has(member, candidate))) members.push(candidate);
      }
      for (const member of members)
        for (const other of members) if (other !== member) covered.get(member)!.add(other);
      const tasks = tasksOf(members, gaps).filter(({ length }) => length > 0);
      if (tasks.length >= SMALLEST_CLIQUE) cliques.push(tasks);
    }
  }
  return cliques;
}

/**
 * Stretches for some variables such that, when a gap between two is kept, their stretches do not
 * overlap. Any offsets give such stretches, so three readings are tried: the variables mark starts,
 * ends, or whatever points the gaps round a triangle suggest.
 */
export function tasksOf(variables: readonly number[], gaps: Gaps): Task[] {
  const shortestGap = (variable: number, gapTo: (other: number) => number): number => {
    let shortest = Infinity;
    for (const other of variables) {
      if (other !== variable && gaps.has(variable, other))
        shortest = Math.min(shortest, gapTo(other));
    }
    return shortest < Infinity ? shortest : 0;
  };
  const withOffsets = (offsetOf: (variable: number) => number): Task[] => {
    const offsets = new Map(variables.map((variable) => [variable, offsetOf(variable)]));
    return variables.map((variable) => {
      const offset = offsets.get(variable)!;
      const length = shortestGap(
        variable,
        (other) => gaps.of(variable, other) + offsets.get(other)! - offset,
      );
      return { view: 2 * variable, offset, length };
    });
  };
  const readings = [withOffsets(() => 0)];
  const isExact = readings[0].every(({ view, length }) =>
    variables.every((other) => !gaps.has(view >> 1, other) || gaps.of(view >> 1, other) === length),
  );
  if (isExact) return readings[0];
  readings.push(
    withOffsets((variable) => 0 - shortestGap(variable, (other) => gaps.of(other, variable))),
  );
  const offsets = triangleOffsets(variables, gaps);
  if (offsets) readings.push(withOffsets((variable) => offsets.get(variable)!));
  const total = (tasks: readonly Task[]): number =>
    tasks.reduce((sum, { length }) => sum + length, 0);
  return readings.reduce((best, tasks) => (total(tasks) > total(best) ? tasks : best));
}

/** The two gaps of a pair add up to its two lengths, so a triangle tells the length of each corner. */
function triangleOffsets(
  variables: readonly number[],
  gaps: Gaps,
): Map<number, number> | undefined {
  const widthOf = (a: number, b: number): number =>
    gaps.has(a, b) ? gaps.of(a, b) + gaps.of(b, a) : NaN;
  const [corner, second, third] = variables;
  const length = Math.floor(
    (widthOf(corner, second) + widthOf(corner, third) - widthOf(second, third)) / 2,
  );
  const offsets = new Map([[corner, 0]]);
  for (const other of variables.slice(1)) {
    const offset = gaps.has(corner, other) ? length - gaps.of(corner, other) : NaN;
    if (!Number.isFinite(offset)) return undefined;
    offsets.set(other, offset);
  }
  return offsets;
}
