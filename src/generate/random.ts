import { mersenne, unsafeUniformIntDistribution, type RandomGenerator } from "pure-rand";

/** A seeded source of integers. It draws nothing else, so a seed means the same on every machine. */
export class Random {
  private readonly generator: RandomGenerator;

  constructor(seed: number) {
    this.generator = mersenne(seed);
  }

  /** Uniform, both ends included. */
  integer(least: number, most: number): number {
    return unsafeUniformIntDistribution(least, most, this.generator);
  }

  vector(length: number, least: number, most: number): number[] {
    return Array.from({ length }, () => this.integer(least, most));
  }

  matrix(rows: number, columns: number, least: number, most: number): number[][] {
    return Array.from({ length: rows }, () => this.vector(columns, least, most));
  }

  /** 1..length in a uniformly random order (Fisher–Yates). */
  permutation(length: number): number[] {
    const order = Array.from({ length }, (_, index) => index + 1);
    for (let last = length - 1; last > 0; last--) {
      const other = this.integer(0, last);
      [order[last], order[other]] = [order[other], order[last]];
    }
    return order;
  }
}
