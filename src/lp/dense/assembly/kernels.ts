// AssemblyScript. Arguments of type usize are byte addresses, and lengths are even.

/** target += factor · source */
export function addMultiple(target: usize, source: usize, factor: f64, length: i32): void {
  const factors = f64x2.splat(factor);
  for (let at: usize = 0; at < <usize>(length << 3); at += 16) {
    const product = f64x2.mul(factors, v128.load(source + at));
    v128.store(target + at, f64x2.add(v128.load(target + at), product));
  }
}
