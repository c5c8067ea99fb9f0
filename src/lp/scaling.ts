import type { Linear } from "./simplex.js";

// Scales are powers of two, so scaling rounds nothing. A scaled variable is the true one times
// its scale, so a scaled entry is coefficient · rowScale / columnScale.

/** Entries within this ratio of each other leave nothing for column scaling to gain. */
const EVEN_ENOUGH = 1e3;
/** Tolerances apply to scaled values, so a scale far from 1 would loosen or tighten them too much. */
const LARGEST_COLUMN_SCALE = 2 ** 10;
const PASSES = 3;

export function nearestPowerOfTwo(value: number): number {
  return value > 0 && value < Infinity ? 2 ** Math.round(Math.log2(value)) : 1;
}

/** Geometric-mean scaling: each column's smallest and largest entries end up either side of 1. */
export function columnScales(columnCount: number, rows: readonly Linear[]): Float64Array {
  const scales = new Float64Array(columnCount).fill(1);
  const smallest = new Float64Array(columnCount);
  const largest = new Float64Array(columnCount);
  for (let pass = 0; pass < PASSES; pass++) {
    smallest.fill(Infinity);
    largest.fill(0);
    let widestRatio = 1;
    for (const { indices, coefficients } of rows) {
      let low = Infinity;
      let high = 0;
      for (let k = 0; k < indices.length; k++) {
        const size = Math.abs(coefficients[k]) / scales[indices[k]];
        if (size > 0 && size < low) low = size;
        if (size > high) high = size;
      }
      if (high === 0) continue;
      widestRatio = Math.max(widestRatio, high / low);
      const mean = Math.sqrt(low) * Math.sqrt(high);
      for (let k = 0; k < indices.length; k++) {
        const size = Math.abs(coefficients[k]) / mean;
        if (size > 0 && size < smallest[indices[k]]) smallest[indices[k]] = size;
        if (size > largest[indices[k]]) largest[indices[k]] = size;
      }
    }
    if (widestRatio <= EVEN_ENOUGH) break;
    for (let j = 0; j < columnCount; j++) {
      const scale = nearestPowerOfTwo(Math.sqrt(smallest[j] * largest[j]));
      scales[j] = Math.min(Math.max(scale, 1 / LARGEST_COLUMN_SCALE), LARGEST_COLUMN_SCALE);
    }
  }
  return scales;
}
