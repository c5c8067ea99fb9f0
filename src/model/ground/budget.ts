import { keepDeadline } from "../../convex/deadline.js";
import { DiagnosticError } from "../../syntax/diagnostic.js";
import { fileTooLarge, MAX_READING_STEPS } from "../../syntax/limits.js";
import type { SourceFile } from "../../syntax/source.js";
import { counted, refuse } from "./fault.js";
import {
  isArray,
  isForm,
  isIndexed,
  isTruth,
  isTuple,
  type Indexed,
  type SetValue,
  type Value,
} from "./value.js";

const MAX_STEPS = 85_000_000;
export const MAX_ARRAY_DEPTH = 100;

/**
 * Sizes are in words of 8 bytes. Memory that stays takes time to get and to trace, so one limit on
 * steps bounds both.
 */
const STEPS_PER_WORD = 2;
/** An object with a few fields, or a short array. */
export const ITEM_SIZE = 8;
/** Gathered values up to this size are dropped before the garbage collector has to move them. */
const SHORT_LIVED_SIZE = 200_000;
const LOOP_STEPS = 8;
const ROUND_STEPS = 3;
const OPENING_LENGTH = 1000;

/** A loop that has used this share of the limit is refused if it is on course to pass it by far. */
const FORECAST_SHARE = 0.1;
const FORECAST_EXCESS = 3;
const STEPS_BETWEEN_CHECKS = 50_000;

interface Loop {
  readonly rounds: number;
  readonly stepsBefore: number;
  finished: number;
  /** What the last finished round took. */
  pace: number;
}

/**
 * Keeps the time and memory that a model takes to read, and to build, within limits. Every charge is
 * set by what the work costs, so that all roads to the limit take about as long: the benchmark of
 * refusals shows whether they do.
 */
export class Budget {
  exhausted = false;
  private steps = 0;
  private readingSteps = 0;
  private nextCheck = STEPS_BETWEEN_CHECKS;
  private readonly loops: Loop[] = [];

  constructor(
    private readonly maxSteps = MAX_STEPS,
    private readonly maxReadingSteps = MAX_READING_STEPS,
  ) {}

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps >= this.nextCheck) this.check();
  }

  /** Gives up at once if this many more steps would pass the limit. */
  foresee(steps: number): void {
    if (this.steps + steps <= this.maxSteps) return;
    this.giveUp(`building it would pass the limit of ${counted(this.maxSteps, "step")}`);
  }

  /** Pays for a file before it is parsed. */
  read({ name, text }: SourceFile, steps: number, hint: string): void {
    this.readingSteps += steps;
    if (this.readingSteps <= this.maxReadingSteps) return;
    this.exhausted = true;
    // Showing a place takes a pass over the text, so the fault points into its opening only.
    const opening = { name, text: text.slice(0, OPENING_LENGTH) };
    throw new DiagnosticError([fileTooLarge(opening, hint)]);
  }

  /** Pays for data that a program hands over. */
  readValue(name: string, steps: number): void {
    this.readingSteps += steps;
    if (this.readingSteps <= this.maxReadingSteps) return;
    this.exhausted = true;
    const message = `\`${name}\` is too large: reading it would take the model past the limit of ${counted(this.maxReadingSteps, "step")}`;
    refuse("file-too-large", message, "leave out the data that the model does not use");
  }

  /** Pays for something that stays in the model. */
  grow(size: number): void {
    this.spend(STEPS_PER_WORD * size);
  }

  /** Pays for a value that stays. */
  keep(value: Value): void {
    this.grow(this.sizeOf(value, 0));
  }

  repeat(rounds: number, round: (position: number) => void): void {
    this.spend(LOOP_STEPS + ROUND_STEPS * rounds);
    const loop = { rounds, stepsBefore: this.steps, finished: 0, pace: 0 };
    this.loops.push(loop);
    try {
      for (; loop.finished < rounds; loop.finished++) {
        const before = this.steps;
        round(loop.finished);
        loop.pace = this.steps - before;
      }
    } finally {
      this.loops.pop();
    }
  }

  /** Gathers values into an array that has no spare capacity. */
  collect<Entry extends Value>(produce: (add: (entry: Entry) => void) => void): Entry[] {
    this.spend(LOOP_STEPS);
    const entries: Entry[] = [];
    let held = 0;
    produce((entry) => {
      const size = this.sizeOf(entry, 1);
      held += size;
      if (held > SHORT_LIVED_SIZE) this.grow(size);
      entries.push(entry);
    });
    return entries.slice();
  }

  tabulate<Entry extends Value>(length: number, entryAt: (position: number) => Entry): Entry[] {
    return this.collect<Entry>((add) => this.repeat(length, (position) => add(entryAt(position))));
  }

  giveUp(reason: string): never {
    this.exhausted = true;
    const hint = "check the sizes of the sets and arrays here";
    return refuse("model-too-large", `the model is too large: ${reason}`, hint);
  }

  private check(): void {
    this.nextCheck = this.steps + STEPS_BETWEEN_CHECKS;
    keepDeadline();
    this.foresee(0);
    for (const { rounds, stepsBefore, finished, pace } of this.loops) {
      const used = this.steps - stepsBefore;
      if (finished < 2 || used < FORECAST_SHARE * this.maxSteps) continue;
      // One dear round, whether early or just now, says nothing about the rest.
      const usual = Math.min(pace, (used - pace) / finished);
      this.foresee((usual * (rounds - finished - 1)) / FORECAST_EXCESS);
    }
  }

  /** Pays for the walk, since an array may hold another many times over. */
  private sizeOf(value: Value, depth: number): number {
    // A number is as a rule a reference to a box.
    if (typeof value !== "object") return 2;
    if (isForm(value)) return sizeOfForm(value.indices.length);
    if (!isArray(value)) {
      // A condition has been paid for when it was made.
      if (isTruth(value)) return 1;
      if (isTuple(value)) return ITEM_SIZE + value.parts.length;
      return isIndexed(value) ? sizeOfIndexed(value) : this.sizeOf(contentsOf(value), 0);
    }
    if (depth >= MAX_ARRAY_DEPTH) {
      const message = `this array is nested past the limit of ${MAX_ARRAY_DEPTH} levels`;
      refuse("nesting-too-deep", message);
    }
    this.spend(2 + value.length);
    let size = ITEM_SIZE;
    for (let k = 0; k < value.length; k++) size += this.sizeOf(value[k], depth + 1);
    return size;
  }
}

export function sizeOfForm(length: number): number {
  return 2 * (ITEM_SIZE + length);
}

function sizeOfIndexed({ pieces }: Indexed): number {
  return pieces.reduce((size, { terms }) => size + 2 * ITEM_SIZE * (1 + terms.length), 0);
}

function contentsOf(set: SetValue): Value {
  switch (set.kind) {
    case "listed":
      return set.members;
    case "bounds":
      return [set.lower, set.upper];
    case "hull":
      return set.points;
    case "polytope":
      return set.normals;
    case "ball":
      return set.centre;
    case "ellipsoid":
      return set.matrix;
    default:
      return 0;
  }
}
