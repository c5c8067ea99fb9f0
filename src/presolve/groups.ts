/** Union–find over the columns. */
export class ColumnGroups {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count).map((_, j) => j);
  }

  /** The same column for all of a group. */
  leaderOf(column: number): number {
    const { parents } = this;
    while (parents[column] !== column) {
      parents[column] = parents[parents[column]];
      column = parents[column];
    }
    return column;
  }

  join(column: number, others: readonly number[]): void {
    const leader = this.leaderOf(column);
    for (const other of others) this.parents[this.leaderOf(other)] = leader;
  }
}

export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
