/** Items sorted by key: those of key k are `items[starts[k]]` up to `items[starts[k + 1] − 1]`. */
export interface Buckets {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

/** Files `items[k]`, or else k itself, under `keys[k]`. */
export function bucketsOf(
  keyCount: number,
  keys: ArrayLike<number>,
  items?: ArrayLike<number>,
): Buckets {
  const starts = new Int32Array(keyCount + 1);
  for (let k = 0; k < keys.length; k++) starts[keys[k]]++;
  for (let key = 1; key <= keyCount; key++) starts[key] += starts[key - 1];
  const sorted = new Int32Array(keys.length);
  for (let k = keys.length - 1; k >= 0; k--) sorted[--starts[keys[k]]] = items ? items[k] : k;
  return { starts, items: sorted };
}
