// Where the entries of a declared array lie, before it has any.
import { atomsOf, keyOfAtoms, type Atom } from "../keys.js";
import type { Dimension, Let, Nesting, Shape } from "../model.js";
import { axisOf, keyOn } from "./axes.js";
import { isArray, isForm, isTruth, keyOf, type Axis, type Value } from "./value.js";

/** One level of an array. Undefined stands for a single entry. */
export class Layout {
  /** The number of entries. */
  readonly size: number;
  /** The same with each empty array counted as one, which is what it takes to make them all. */
  readonly extent: number;
  private readonly offsets: number[] | undefined;

  /** `parts` has one layout for each position, or one that they all share. */
  constructor(
    readonly axis: Axis,
    private readonly parts: readonly (Layout | undefined)[],
  ) {
    let size = 0;
    this.offsets = this.isShared
      ? undefined
      : parts.map((part) => (size += sizeOf(part)) - sizeOf(part));
    this.size = this.isShared ? axis.length * sizeOf(parts[0]) || 0 : size;
    const extents = parts.reduce((sum, part) => sum + (part?.extent ?? 1), 0);
    this.extent = Math.max(1, this.isShared ? axis.length * extents || 0 : extents);
  }

  private get isShared(): boolean {
    return this.parts.length === 1;
  }

  partAt(position: number): Layout | undefined {
    return this.parts[this.isShared ? 0 : position];
  }

  /** The number of entries before the part at this position. */
  offsetOf(position: number): number {
    return this.offsets ? this.offsets[position] : position * sizeOf(this.parts[0]);
  }

  /** The axes of all levels, unless it is ragged. */
  get axes(): Axis[] | undefined {
    const inner = this.isShared ? (this.parts[0] ? this.parts[0].axes : []) : undefined;
    return inner && [this.axis, ...inner];
  }

  /** Visits the entries in order. The subscripts are valid only during the visit. */
  forEach(visit: (subscripts: readonly Atom[]) => void, subscripts: Atom[] = []): void {
    const { length } = subscripts;
    for (let position = 0; position < this.axis.length; position++) {
      subscripts.push(...atomsOf(keyOn(this.axis, position)));
      const part = this.partAt(position);
      if (part) part.forEach(visit, subscripts);
      else visit(subscripts);
      subscripts.length = length;
    }
  }
}

const sizeOf = (layout: Layout | undefined): number => layout?.size ?? 1;

function dimensionOf({ start, length, index, titles }: Axis): Dimension {
  return { start, length, ...(index && { keys: index.keys }), ...(titles && { titles }) };
}

function nestingOf(layout: Layout | undefined): Nesting | undefined {
  if (!layout) return undefined;
  const parts = Array.from({ length: layout.axis.length }, (_, k) => nestingOf(layout.partAt(k)));
  return { dimension: dimensionOf(layout.axis), parts };
}

export function shapeOf(layout: Layout | undefined): Shape {
  const axes = layout ? layout.axes : [];
  if (axes) return { dimensions: axes.map(dimensionOf) };
  const keys: Atom[][] = [];
  layout!.forEach((subscripts) => keys.push([...subscripts]));
  const titles: (string | undefined)[] = [];
  for (let level = layout; level; level = level.partAt(0)) {
    titles.push(...(level.axis.titles ?? Array(level.axis.index?.arity || 1).fill(undefined)));
  }
  const dimension = {
    start: 1,
    length: keys.length,
    keys: keys.map(keyOfAtoms),
    titles,
  };
  return { dimensions: [dimension], ragged: nestingOf(layout) };
}

function areAlike(one: Layout | undefined, other: Layout | undefined): boolean {
  if (!one || !other) return one === other;
  const [left, right] = [one.axes, other.axes];
  const isSame = ({ start, length, index }: Axis, k: number): boolean =>
    start === right![k].start && length === right![k].length && index === right![k].index;
  return !!left && left.length === right?.length && left.every(isSame);
}

export function layoutOf(value: Value): Layout | undefined {
  if (!isArray(value)) return undefined;
  const parts = value.map(layoutOf);
  const isRegular = parts.every((part) => areAlike(part, parts[0]));
  return new Layout(axisOf(value), isRegular ? [parts[0]] : parts);
}

/** Gives nothing for a value that a result cannot show. */
export function letOf(name: string, value: Value): Let | undefined {
  const entries = ([value] as unknown[]).flat(Infinity).map((each) => {
    const leaf = each as Value;
    if (isForm(leaf)) return leaf;
    if (!isTruth(leaf)) return keyOf(leaf);
    return typeof leaf !== "boolean" && leaf.kind === "open" ? undefined : leaf;
  });
  if (!entries.every((entry) => entry !== undefined)) return undefined;
  return { name, ...shapeOf(layoutOf(value)), entries };
}
