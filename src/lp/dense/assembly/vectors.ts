// The loops that the time goes into. The files of this folder are AssemblyScript, and are built
// twice: with SIMD, and without it as the tests' oracle. A `usize` is a byte address, and the
// `bytes` of a vector are a multiple of 32.

export function get(vector: usize, index: i32): f64 {
  return load<f64>(vector + ((<usize>index) << 3));
}

export function set(vector: usize, index: i32, value: f64): void {
  store<f64>(vector + ((<usize>index) << 3), value);
}

export function getInteger(vector: usize, index: i32): i32 {
  return load<i32>(vector + ((<usize>index) << 2));
}

export function setInteger(vector: usize, index: i32, value: i32): void {
  store<i32>(vector + ((<usize>index) << 2), value);
}

/** target += factor · source */
export function addMultiple(target: usize, source: usize, factor: f64, bytes: usize): void {
  const end = target + bytes;
  if (ASC_FEATURE_SIMD) {
    const factors = f64x2.splat(factor);
    do {
      const first = f64x2.mul(factors, v128.load(source));
      const second = f64x2.mul(factors, v128.load(source, 16));
      v128.store(target, f64x2.add(v128.load(target), first));
      v128.store(target, f64x2.add(v128.load(target, 16), second), 16);
      target += 32;
      source += 32;
    } while (target < end);
  } else {
    for (; target < end; target += 8, source += 8) {
      store<f64>(target, load<f64>(target) + factor * load<f64>(source));
    }
  }
}

export function dot(left: usize, right: usize, bytes: usize): f64 {
  if (ASC_FEATURE_SIMD) {
    let sums = f64x2.splat(0);
    for (let at: usize = 0; at < bytes; at += 16) {
      sums = f64x2.add(sums, f64x2.mul(v128.load(left + at), v128.load(right + at)));
    }
    return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  }
  let sum: f64 = 0;
  for (let at: usize = 0; at < bytes; at += 8) sum += load<f64>(left + at) * load<f64>(right + at);
  return sum;
}

/** Σ max(row · up, −row · down)², entry by entry, for weights that are not negative. */
export function oneSidedSquares(row: usize, up: usize, down: usize, bytes: usize): f64 {
  if (ASC_FEATURE_SIMD) {
    let sums = f64x2.splat(0);
    for (let at: usize = 0; at < bytes; at += 32) {
      const first = inline.always(oneSidedPair(row + at, up + at, down + at));
      const second = inline.always(oneSidedPair(row + at + 16, up + at + 16, down + at + 16));
      sums = f64x2.add(sums, f64x2.add(first, second));
    }
    return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  }
  let sum: f64 = 0;
  for (let at: usize = 0; at < bytes; at += 8) {
    const entry = load<f64>(row + at);
    const part = max(entry * load<f64>(up + at), -entry * load<f64>(down + at));
    sum += part * part;
  }
  return sum;
}

function oneSidedPair(row: usize, up: usize, down: usize): v128 {
  const entries = v128.load(row);
  const rising = f64x2.mul(entries, v128.load(up));
  const parts = f64x2.pmax(rising, f64x2.neg(f64x2.mul(entries, v128.load(down))));
  return f64x2.mul(parts, parts);
}
