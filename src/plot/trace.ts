// Finds a slice's curves by marching squares, and then moves each of their points onto the true
// curve: only there can the other constraints tell whether the point is a solution.
import type { Point, Sample, Slice } from "./slice.js";

export type Path = readonly Point[];

/** Samples of a function, row by row from the bottom, from corner to corner of the window. */
export interface Field {
  readonly size: number;
  readonly values: readonly number[];
}

export interface Traced {
  /** At least zero inside. */
  readonly domain: Field;
  readonly region: Field;
  /** For each of the slice's equations. */
  readonly curves: readonly (readonly Path[])[];
  /** The parts of the solution set that are curves, and those that are points. */
  readonly arcs: readonly Path[];
  readonly points: readonly Point[];
  readonly objectiveLevel: readonly Path[];
}

const [COARSEST_GRID, FINEST_GRID] = [48, 220];
/** How many terms the whole grid may take. */
const SAMPLING_WORK = 3e7;
const REFINEMENTS = 12;
/** A level this small is on its curve, and an excess below the second is a solution's. */
const [ROOT_TOLERANCE, SOLUTION_TOLERANCE] = [1e-9, 1e-6];

interface Crossing {
  readonly point: Point;
  readonly isSolution: boolean;
  readonly neighbours: Crossing[];
}

export function trace(slice: Slice, objectiveValue: number | undefined): Traced {
  const grid = new Grid(slice);
  const levelsByCell = new Map<number, number[]>();
  const chains = grid.samples[0].levels.map((_, level) =>
    grid.contour(
      (sample) => sample.levels[level],
      (cell) => levelsByCell.set(cell, [...(levelsByCell.get(cell) ?? []), level]),
    ),
  );
  const arcs = chains.flat().flatMap(solutionRuns);
  const toPath = (chain: readonly Crossing[]): Path => chain.map(({ point }) => point);
  const level =
    objectiveValue === undefined ? [] : grid.contour(({ objective }) => objective - objectiveValue);
  return {
    domain: grid.field(({ domain }) => domain),
    region: grid.field(({ excess }) => excess),
    curves: chains.slice(0, slice.equations.length).map((each) => each.map(toPath)),
    arcs: arcs.map(toPath),
    points: grid.isolatedSolutions(levelsByCell, arcs.flatMap(toPath)),
    objectiveLevel: level.map(toPath),
  };
}

function solutionRuns(chain: readonly Crossing[]): Crossing[][] {
  const runs: Crossing[][] = [[]];
  for (const crossing of chain) {
    if (crossing.isSolution) runs[runs.length - 1].push(crossing);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 1);
}

/** Open chains are walked from an end; what is left over is closed loops. */
function chained(crossings: readonly Crossing[]): Crossing[][] {
  const visited = new Set<Crossing>();
  const ends = crossings.filter(({ neighbours }) => neighbours.length === 1);
  return [...ends, ...crossings].flatMap((start) => {
    const chain: Crossing[] = [];
    let step: Crossing | undefined = visited.has(start) ? undefined : start;
    for (; step; step = step.neighbours.find((next) => !visited.has(next))) {
      visited.add(step);
      chain.push(step);
    }
    if (chain.length === 0) return [];
    return [start.neighbours.length === 2 ? [...chain, start] : chain];
  });
}

class Grid {
  readonly samples: readonly Sample[];
  private readonly size: number;
  private readonly step: Point;

  constructor(private readonly slice: Slice) {
    const affordable = Math.floor(Math.sqrt(SAMPLING_WORK / slice.cost));
    // With an even count, no sample lies on the window's axes of symmetry.
    this.size = Math.min(FINEST_GRID, Math.max(COARSEST_GRID, affordable - (affordable % 2)));
    const [stepX, stepY] = slice.plane.window.map(([low, high]) => (high - low) / (this.size - 1));
    this.step = [stepX, stepY];
    this.samples = Array.from({ length: this.size ** 2 }, (_, node) =>
      slice.at(this.pointOf(node)),
    );
  }

  private pointOf(node: number): Point {
    const [[left], [bottom]] = this.slice.plane.window;
    return [
      left + (node % this.size) * this.step[0],
      bottom + Math.floor(node / this.size) * this.step[1],
    ];
  }

  field(excessOf: (sample: Sample) => number): Field {
    const finite = (value: number): number => Math.max(-1e30, Math.min(1e30, value));
    return {
      size: this.size,
      values: this.samples.map((each) => finite(ROOT_TOLERANCE - excessOf(each))),
    };
  }

  /** The curves on which a function is zero. A cell is named by its lower left node. */
  contour(levelOf: (sample: Sample) => number, onCell?: (cell: number) => void): Crossing[][] {
    const { size } = this;
    const values = this.samples.map(levelOf);
    const byEdge = new Map<number, Crossing>();
    const crossingOn = (from: number, to: number): Crossing[] => {
      if (values[from] > 0 === values[to] > 0 || Number.isNaN(values[from] + values[to])) return [];
      const edge = 2 * from + (to === from + 1 ? 0 : 1);
      if (!byEdge.has(edge)) byEdge.set(edge, this.root(levelOf, from, to));
      return [byEdge.get(edge)!];
    };
    for (let cell = 0; cell < size * (size - 1); cell++) {
      if (cell % size === size - 1) continue;
      const above = cell + size;
      const found = [
        crossingOn(cell, cell + 1),
        crossingOn(cell + 1, above + 1),
        crossingOn(above, above + 1),
        crossingOn(cell, above),
      ].flat();
      if (found.length > 0) onCell?.(cell);
      for (let k = 0; k + 1 < found.length; k += 2) {
        found[k].neighbours.push(found[k + 1]);
        found[k + 1].neighbours.push(found[k]);
      }
    }
    return chained([...byEdge.values()]);
  }

  /** By the rule of false position, which is exact at once on a linear piece. */
  private root(levelOf: (sample: Sample) => number, from: number, to: number): Crossing {
    const ends = [from, to].map((node) => ({
      point: this.pointOf(node),
      sample: this.samples[node],
    }));
    let latest = ends[0];
    for (let round = 0; round < REFINEMENTS; round++) {
      const [first, second] = ends.map(({ sample }) => levelOf(sample));
      const share = Number.isFinite(first - second) ? first / (first - second) : 0.5;
      const [x, y] = ends[0].point.map((start, k) => start + share * (ends[1].point[k] - start));
      latest = { point: [x, y], sample: this.slice.at([x, y]) };
      const value = levelOf(latest.sample);
      if (Math.abs(value) <= ROOT_TOLERANCE) break;
      ends[value > 0 === first > 0 ? 0 : 1] = latest;
    }
    const missed = Math.abs(levelOf(latest.sample));
    return {
      point: latest.point,
      isSolution: latest.sample.excess <= SOLUTION_TOLERANCE + missed,
      neighbours: [],
    };
  }

  /** The solutions where two curves cross, away from the curves of solutions. */
  isolatedSolutions(
    levelsByCell: ReadonlyMap<number, readonly number[]>,
    onArcs: readonly Point[],
  ): Point[] {
    const found: Point[] = [];
    const isNear = (one: Point) => (other: Point) =>
      one.every((entry, k) => Math.abs(entry - other[k]) <= 1.5 * this.step[k]);
    for (const [cell, levels] of levelsByCell) {
      for (const second of levels.slice(1)) {
        const point = this.meeting(cell, levels[0], second);
        if (point && !found.some(isNear(point)) && !onArcs.some(isNear(point))) found.push(point);
      }
    }
    return found;
  }

  /** By Newton's method from the middle of a cell. */
  private meeting(cell: number, first: number, second: number): Point | undefined {
    const [left, bottom] = this.pointOf(cell);
    let [x, y] = [left + this.step[0] / 2, bottom + this.step[1] / 2];
    const [nudgeX, nudgeY] = this.step.map((side) => side * 1e-4);
    for (let round = 0; round < REFINEMENTS; round++) {
      const { levels, excess } = this.slice.at([x, y]);
      const [f, g] = [levels[first], levels[second]];
      if (Math.max(Math.abs(f), Math.abs(g)) <= ROOT_TOLERANCE) {
        return excess <= SOLUTION_TOLERANCE ? [x, y] : undefined;
      }
      const [right, up] = [
        this.slice.at([x + nudgeX, y]).levels,
        this.slice.at([x, y + nudgeY]).levels,
      ];
      const [fx, fy, gx, gy] = [right[first] - f, up[first] - f, right[second] - g, up[second] - g];
      const determinant = fx * gy - fy * gx;
      x -= (nudgeX * (f * gy - g * fy)) / determinant;
      y -= (nudgeY * (g * fx - f * gx)) / determinant;
      if (!(Math.abs(x - left) < 4 * this.step[0] && Math.abs(y - bottom) < 4 * this.step[1]))
        break;
    }
    return undefined;
  }
}
