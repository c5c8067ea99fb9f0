// A linear program in whole numbers: the dual simplex with Bland's rule and Bareiss's exact division.

/** `[c, a1, …, an]` stands for c + a·x >= 0. */
export type ExactRow = readonly bigint[];

/** The point is `numerators / denominator`. */
export interface Vertex {
  numerators: bigint[];
  denominator: bigint;
}

/** No coordinate is below −FAR. Only a ray reaches so far, given the numbers used here. */
const FAR = 2n ** 200n;

/** Minimises the first coordinate. Gives nothing when the rows contradict each other. */
export function minimiseFirst(dimension: number, rows: readonly ExactRow[]): Vertex | undefined {
  // Each x is y − FAR with y >= 0. The first lines of the dictionary are the y themselves.
  const units = Array.from({ length: dimension }, (_, i) =>
    Array.from({ length: dimension + 1 }, (_, j) => (j === i + 1 ? 1n : 0n)),
  );
  const shifted = rows.map(([constant, ...a]) => [a.reduce((c, v) => c - v * FAR, constant), ...a]);
  let dictionary = [...units, ...shifted];
  const lineOfColumn = [-1, ...units.keys()];
  let denominator = 1n;
  for (;;) {
    const leaving = dictionary.findIndex(([constant]) => constant < 0n);
    if (leaving < 0) break;
    const [cost, line] = [dictionary[0], dictionary[leaving]];
    const [entering] = [...line.keys()]
      .filter((j) => line[j] > 0n)
      .sort(
        (j, k) =>
          Number(cost[j] * line[k] - cost[k] * line[j]) || lineOfColumn[j] - lineOfColumn[k],
      );
    if (entering === undefined) return undefined;
    dictionary = dictionary.map((other) =>
      other.map((value, j) =>
        j === entering ? value : (value * line[entering] - other[entering] * line[j]) / denominator,
      ),
    );
    denominator = line[entering];
    lineOfColumn[entering] = leaving;
  }
  const numerators = dictionary.slice(0, dimension).map(([y]) => y - FAR * denominator);
  return { numerators, denominator };
}
