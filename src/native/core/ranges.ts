/** Where to cut a range in two. An unbounded one is cut ever further out. */
export function middleOf(lower: number, upper: number): number {
  if (lower > -Infinity)
    return upper < Infinity ? (lower + upper) / 2 : lower + Math.max(1, Math.abs(lower));
  return upper < Infinity ? upper - Math.max(1, Math.abs(upper)) : 0;
}
