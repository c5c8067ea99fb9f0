// The whole solutions of linear equations, in exact arithmetic.

export type Vector = readonly bigint[];

/** The points origin + Σ λ_k basis[k], for whole λ. */
export interface Lattice {
  readonly origin: Vector;
  readonly basis: readonly Vector[];
}

function dot(left: Vector, right: Vector): bigint {
  return left.reduce((sum, entry, k) => sum + entry * right[k], 0n);
}

function minus(left: Vector, factor: bigint, right: Vector): Vector {
  return factor === 0n ? left : left.map((entry, k) => entry - factor * right[k]);
}

/** For a positive divisor. */
function nearestQuotient(dividend: bigint, divisor: bigint): bigint {
  return (2n * dividend + (dividend < 0n ? -divisor : divisor)) / (2n * divisor);
}

export function allWholePoints(dimension: number): Lattice {
  const origin = Array<bigint>(dimension).fill(0n);
  return { origin, basis: origin.map((_, k) => origin.with(k, 1n)) };
}

/**
 * The points of the lattice with normal·x = side, if any. Euclid's algorithm on the basis leaves
 * one vector that changes normal·x, by the greatest common divisor, and the others span the rest.
 */
export function intersect(lattice: Lattice, normal: Vector, side: bigint): Lattice | undefined {
  const basis: Vector[] = [];
  let step = lattice.origin.map(() => 0n) as Vector;
  let divisor = 0n;
  for (let vector of lattice.basis) {
    let value = dot(normal, vector);
    const isFirst = divisor === 0n && value !== 0n;
    while (value !== 0n) {
      const quotient = divisor / value;
      [step, vector] = [vector, minus(step, quotient, vector)];
      [divisor, value] = [value, divisor - quotient * value];
    }
    if (!isFirst) basis.push(vector);
  }
  const missing = side - dot(normal, lattice.origin);
  if (divisor === 0n) return missing === 0n ? lattice : undefined;
  if (missing % divisor !== 0n) return undefined;
  return { origin: minus(lattice.origin, -missing / divisor, step), basis };
}

/**
 * Gram–Schmidt in whole numbers (de Weger). `volumes[k]` is the Gram determinant of the first k
 * vectors, and `weights[k][j] / volumes[j + 1]` the share of the j-th orthogonal vector in the k-th.
 */
class Orthogonalised {
  readonly vectors: Vector[] = [];
  private readonly volumes = [1n];
  private readonly weights: bigint[][] = [];

  constructor(vectors: readonly Vector[]) {
    for (const vector of vectors) {
      const k = this.vectors.push(vector) - 1;
      const weights: bigint[] = (this.weights[k] = []);
      for (let j = 0; j <= k; j++) {
        let value = dot(vector, this.vectors[j]);
        for (let i = 0; i < j; i++) {
          value = (this.volumes[i + 1] * value - weights[i] * this.weights[j][i]) / this.volumes[i];
        }
        (j < k ? weights : this.volumes).push(value);
      }
    }
  }

  /** Takes the nearest multiple of vector j off vector k, and returns the multiplier. */
  shorten(k: number, j: number): bigint {
    const { vectors, volumes, weights } = this;
    const quotient = nearestQuotient(weights[k][j], volumes[j + 1]);
    if (quotient === 0n) return quotient;
    vectors[k] = minus(vectors[k], quotient, vectors[j]);
    weights[k][j] -= quotient * volumes[j + 1];
    for (let i = 0; i < j; i++) weights[k][i] -= quotient * weights[j][i];
    return quotient;
  }

  /** Swaps vectors k − 1 and k if they fail Lovász's condition, with the factor 3/4. */
  swapIfShorter(k: number): boolean {
    const { vectors, volumes, weights } = this;
    const weight = weights[k][k - 1];
    const product = volumes[k + 1] * volumes[k - 1] + weight * weight;
    if (4n * product >= 3n * volumes[k] ** 2n) return false;
    const volume = product / volumes[k];
    [vectors[k - 1], vectors[k]] = [vectors[k], vectors[k - 1]];
    [weights[k - 1], weights[k]] = [weights[k].slice(0, -1), [...weights[k - 1], weight]];
    for (const later of weights.slice(k + 1)) {
      const former = later[k];
      later[k] = (volumes[k + 1] * later[k - 1] - weight * former) / volumes[k];
      later[k - 1] = (volume * former + weight * later[k]) / volumes[k + 1];
    }
    volumes[k] = volume;
    return true;
  }
}

/** The same lattice with short, nearly orthogonal vectors (Lenstra, Lenstra and Lovász). */
export function withShortBasis({ origin, basis }: Lattice): Lattice {
  const system = new Orthogonalised(basis);
  for (let k = 1; k < basis.length;) {
    for (let j = k - 1; j >= 0; j--) system.shorten(k, j);
    k = system.swapIfShorter(k) ? Math.max(1, k - 1) : k + 1;
  }
  return { origin, basis: system.vectors };
}

/** The λ of a lattice point near the target (Babai). A point of the lattice gets its own. */
export function coordinatesNear({ origin, basis }: Lattice, target: Vector): bigint[] {
  const system = new Orthogonalised([...basis, minus(target, 1n, origin)]);
  const coordinates = basis.map(() => 0n);
  for (let j = basis.length - 1; j >= 0; j--) coordinates[j] = system.shorten(basis.length, j);
  return coordinates;
}

export function withOriginNear(lattice: Lattice, target: Vector): Lattice {
  const { origin, basis } = lattice;
  const moved = coordinatesNear(lattice, target).reduce(
    (point, coordinate, k) => minus(point, -coordinate, basis[k]),
    origin,
  );
  return { origin: moved, basis };
}
