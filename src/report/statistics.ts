export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export const ascending = (values: readonly number[]): number[] =>
  values.toSorted((first, second) => first - second);

// Spreading a long list into Math.min would overflow the stack.
export const least = (values: readonly number[]): number =>
  values.reduce((low, value) => Math.min(low, value), Infinity);

export const greatest = (values: readonly number[]): number =>
  values.reduce((high, value) => Math.max(high, value), -Infinity);

/** Interpolates between the two nearest values. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = ascending(values);
  const place = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (place - Math.floor(place)) * (above - below);
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

/** (Π (value + shift))^(1/n) − shift. The shift keeps the smallest values from deciding the mean. */
export function geometricMean(values: readonly number[], shift = 0): number {
  const logarithms = values.reduce((sum, value) => sum + Math.log(value + shift), 0);
  return Math.exp(logarithms / values.length) - shift;
}
