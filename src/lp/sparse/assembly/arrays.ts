// The files of this folder are AssemblyScript. Indices are not checked, and nothing is freed: an LP
// has the whole heap, and what grows does so by doubling.

export type Doubles = StaticArray<f64>;
export type Integers = StaticArray<i32>;

export const NONE = -1;

export function doubles(length: i32): Doubles {
  return new StaticArray<f64>(length);
}

export function integers(length: i32): Integers {
  return new StaticArray<i32>(length);
}

export function addressOf<T>(array: StaticArray<T>, index: i32 = 0): usize {
  return changetype<usize>(array) + ((<usize>index) << alignof<T>());
}

export function copy<T>(target: StaticArray<T>, source: StaticArray<T>, count: i32): void {
  memory.copy(addressOf(target), addressOf(source), (<usize>count) << alignof<T>());
}

export function zero<T>(array: StaticArray<T>, count: i32): void {
  memory.fill(addressOf(array), 0, (<usize>count) << alignof<T>());
}

/** The array itself if it holds `length` entries, or else a copy with room to spare. */
export function withRoom<T>(array: StaticArray<T>, length: i32): StaticArray<T> {
  if (length <= array.length) return array;
  const larger = new StaticArray<T>(2 * length);
  copy(larger, array, array.length);
  return larger;
}
