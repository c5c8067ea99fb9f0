import type { Linear } from "../../lp/simplex.js";
import { Event } from "./event.js";
import { instantiateKernels, type KernelChoices, type Kernels } from "./kernels.js";
import type { FaceSystem } from "./system.js";

const FRAME_MEMORY = 128 * 2 ** 20;
/** The length of a row is found from its squares, which must neither overflow nor vanish. */
const MOST_LENGTH = 1e100;
/** Numbers in the log for each node, beside its multipliers. */
const LOGGED_PER_NODE = 16;

export interface FaceNode {
  /** The slacks that are zero in it. */
  readonly faces: readonly number[];
  readonly bound: number;
}

/** As `Counts` in ./assembly has them. */
export interface Counts {
  readonly work: number;
  readonly nodes: number;
  readonly pivots: number;
  readonly splits: number;
  readonly empty: number;
  readonly cutOff: number;
  readonly doubts: number;
}

/** The kernels with a system loaded: a stack of solved nodes, with costs as the objective has them. */
export class Tableaus {
  readonly hasObjective: boolean;
  private readonly kernels: Kernels;
  /** The objective for each unit of the kernels' cost. */
  private costLength = 1;
  private isLoaded = true;
  private required: readonly number[] = [];

  constructor(
    private readonly system: FaceSystem,
    tolerance: number,
    { module, frameMemory = FRAME_MEMORY }: KernelChoices = {},
  ) {
    const { table, sides, faces, firstFace, widestSet } = system;
    this.hasObjective = system.program.objective.indices.length > 0;
    this.kernels = instantiateKernels(module);
    const sets = firstFace.length - 1;
    this.kernels.arrange(
      table.columnCount,
      sides.length,
      sets,
      faces.length,
      widestSet,
      frameMemory,
    );
    this.load(tolerance);
  }

  get counts(): Counts {
    const all = this.numbersAt(this.kernels.counts.value, 7);
    const [work, nodes, pivots, splits, empty, cutOff, doubts] = all;
    return { work, nodes, pivots, splits, empty, cutOff, doubts };
  }

  get openCount(): number {
    return this.kernels.openCount.value;
  }

  /** By depth. */
  get opened(): Float64Array {
    return this.numbersAt(this.kernels.openedByDepth.value, this.system.table.columnCount + 1);
  }

  get hasSpareFrame(): boolean {
    return this.kernels.spareFrames.value > 0;
  }

  /** These two hold after `solveRoot` has paused. */
  get rootBound(): number {
    return this.boundIn(this.kernels.root.value);
  }

  get expectedGap(): number {
    return this.kernels.expectedGap() * this.costLength;
  }

  /** After `Event.Solution` or `Event.Unsettled`. */
  get focusNode(): FaceNode {
    return this.nodeIn(this.kernels.inHand.value);
  }

  /** After `Event.Solution`. The view is valid until the next call. */
  get point(): Float64Array {
    return this.numbersAt(this.kernels.point.value, this.system.table.columnCount);
  }

  /** After `Event.Solution`: a tolerance that the point meets on every row of several terms. */
  get sureTolerance(): number {
    return this.kernels.sureTolerance();
  }

  solveRoot(): Event {
    const hasRoom = this.kernels.spareFrames.value >= this.system.widestSet + 2;
    return this.isLoaded && hasRoom ? this.kernels.solveRoot(this.hasObjective) : Event.Unsettled;
  }

  /** Holds every node from now on to these faces. */
  require(faces: readonly number[]): void {
    const { kernels } = this;
    this.required = faces;
    const integers = new Int32Array(kernels.memory.buffer);
    integers.set(faces, kernels.faces.value / 4 + this.system.faces.length);
    kernels.requireFaces(faces.length);
  }

  plantRoot(): void {
    this.kernels.plantRoot();
  }

  search(floor: number, cutoff: number, untilWork: number, untilNodes: number): Event {
    const { constant } = this.system.program.objective;
    const cost = this.hasObjective ? (cutoff - constant) / this.costLength : Infinity;
    return this.kernels.search(floor, cost, untilWork, untilNodes);
  }

  /** From now on the search is logged, with room for about so many nodes between two readings. */
  startLog(nodes: number): void {
    const { widestSet, table } = this.system;
    this.kernels.startLog(4 * (nodes + widestSet) * (table.columnCount + LOGGED_PER_NODE));
  }

  /** The records since the last call, as `Logged` describes them. The view is valid until the next search. */
  takeLog(): Float64Array {
    const records = this.numbersAt(this.kernels.log.value, this.kernels.logLength.value);
    this.kernels.emptyLog();
    return records;
  }

  boundAt(position: number): number {
    return this.boundIn(this.kernels.openAt(position));
  }

  depthAt(position: number): number {
    return this.kernels.depthAt(this.kernels.openAt(position));
  }

  nodeAt(position: number): FaceNode {
    return this.nodeIn(this.kernels.openAt(position));
  }

  /** Gives up a node's tableau. */
  takeAt(position: number): FaceNode {
    const node = this.nodeAt(position);
    this.kernels.dropOpen(position);
    return node;
  }

  dropFrom(position: number): void {
    this.kernels.dropOpenFrom(position);
  }

  private load(tolerance: number): void {
    const { kernels } = this;
    const { program, table, sides, faces, firstFace } = this.system;
    const { columnCount, lower, upper } = table;
    const coefficients = this.numbersAt(kernels.givenCoefficients.value, columnCount);
    const integers = new Int32Array(kernels.memory.buffer);
    const indicesAt = kernels.givenIndices.value / 4;
    const give = (form: Linear): number => {
      coefficients.set(form.coefficients);
      integers.set(form.indices, indicesAt);
      return form.indices.length;
    };
    const noteLength = (length: number): void => {
      if (!(length < MOST_LENGTH && length > 1 / MOST_LENGTH)) this.isLoaded = false;
    };

    integers.set(faces, kernels.faces.value / 4);
    integers.set(firstFace, kernels.firstFace.value / 4);
    for (let j = 0; j < columnCount; j++) kernels.takeColumn(j, lower[j], upper[j], tolerance);
    for (let slack = 2 * columnCount; slack < sides.length; slack++) {
      const variable = sides[slack] >> 1;
      const isUpper = sides[slack] & 1;
      const count = give(table.forms[variable - columnCount]);
      const limit = (isUpper ? upper : lower)[variable];
      noteLength(kernels.takeSlack(slack, count, isUpper ? -1 : 1, limit, tolerance));
    }
    if (this.hasObjective)
      noteLength((this.costLength = kernels.takeCost(give(program.objective))));
    else kernels.takeGuideCost();
  }

  private boundIn(frame: number): number {
    const cost = this.hasObjective ? this.kernels.boundAt(frame) * this.costLength : 0;
    return this.system.program.objective.constant + cost;
  }

  private nodeIn(frame: number): FaceNode {
    const { kernels } = this;
    const path = new Int32Array(
      kernels.memory.buffer,
      kernels.pathAt(frame),
      kernels.depthAt(frame),
    );
    return { faces: [...new Set([...this.required, ...path])], bound: this.boundIn(frame) };
  }

  /** Memory that grows leaves older views empty, so none is kept. */
  private numbersAt(address: number, count: number): Float64Array {
    return new Float64Array(this.kernels.memory.buffer, address, count);
  }
}
