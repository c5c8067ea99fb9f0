// The error-free transformations of ../sum.ts, in the kernels' types.

const SPLITTER: f64 = 134217729;

export function sumError(a: f64, b: f64, sum: f64): f64 {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

export function productError(a: f64, b: f64, product: f64): f64 {
  const highA = SPLITTER * a - (SPLITTER * a - a);
  const highB = SPLITTER * b - (SPLITTER * b - b);
  const lowA = a - highA;
  const lowB = b - highB;
  const error = highA * highB - product + highA * lowB + lowA * highB + lowA * lowB;
  return isNaN(error) ? 0 : error;
}
