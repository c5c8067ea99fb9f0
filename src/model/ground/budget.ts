import { counted, refuse } from "./fault.js";
import { isArray, isForm, isIndexed, type Value } from "./value.js";

/** A step is one operation, one round of a binder, or one coefficient handled. */
export const MAX_STEPS = 200_000_000;
/** Size counts 1 for a number, and `ITEM_SIZE` for a variable, an expression or a condition. */
const MAX_SIZE = 40_000_000;
export const ITEM_SIZE = 16;
export const MAX_ARRAY_DEPTH = 100;

/** A loop that has used this share of a limit is refused if it is on course to pass it. */
const FORECAST_SHARE = 0.1;
const STEPS_BETWEEN_CHECKS = 50_000;

interface Loop {
  readonly rounds: number;
  finished: number;
  readonly stepsBefore: number;
  readonly sizeBefore: number;
}

/** Keeps the time and memory that a model takes to build within limits. */
export class Budget {
  exhausted = false;
  private steps = 0;
  private size = 0;
  private nextCheck = STEPS_BETWEEN_CHECKS;
  private readonly loops: Loop[] = [];

  constructor(private readonly maxSteps: number) {}

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps >= this.nextCheck) this.check();
  }

  /** Gives up at once if this many more steps would pass the limit. */
  foresee(steps: number): void {
    if (this.steps + steps <= this.maxSteps) return;
    this.giveUp(`building it would pass the limit of ${counted(this.maxSteps, "step")}`);
  }

  /** Pays for something that stays in the model. */
  grow(size: number): void {
    this.size += size;
    this.spend(size);
  }

  /** Pays for a value that stays, and gives its size. */
  keep(value: Value, depth = 0): number {
    if (!isArray(value)) {
      const size = sizeOf(value);
      this.grow(size);
      return size;
    }
    if (depth >= MAX_ARRAY_DEPTH) {
      refuse(
        "nesting-too-deep",
        `this array is nested past the limit of ${MAX_ARRAY_DEPTH} levels`,
      );
    }
    this.grow(1);
    return value.reduce<number>((size, entry) => size + this.keep(entry, depth + 1), 1);
  }

  repeat(rounds: number, round: (position: number) => void): void {
    this.spend(rounds);
    const loop = { rounds, finished: 0, stepsBefore: this.steps, sizeBefore: this.size };
    this.loops.push(loop);
    try {
      for (; loop.finished < rounds; loop.finished++) round(loop.finished);
    } finally {
      this.loops.pop();
    }
  }

  /** Gathers values, which count towards the size only until the array is whole. */
  collect<Entry extends Value>(produce: (add: (entry: Entry) => void) => void): Entry[] {
    const entries: Entry[] = [];
    let held = 0;
    try {
      produce((entry) => {
        held += this.keep(entry, 1);
        entries.push(entry);
      });
    } finally {
      this.size -= held;
    }
    return entries;
  }

  tabulate<Entry extends Value>(length: number, entryAt: (position: number) => Entry): Entry[] {
    return this.collect<Entry>((add) => this.repeat(length, (position) => add(entryAt(position))));
  }

  private check(): void {
    this.nextCheck = this.steps + STEPS_BETWEEN_CHECKS;
    if (this.forecast(this.size, MAX_SIZE, (loop) => loop.sizeBefore) > MAX_SIZE) {
      this.giveUp(`its size would pass the limit of ${counted(MAX_SIZE, "number")}`);
    }
    const steps = this.forecast(this.steps, this.maxSteps, (loop) => loop.stepsBefore);
    this.foresee(steps - this.steps);
  }

  private forecast(used: number, limit: number, usedBefore: (loop: Loop) => number): number {
    return this.loops.reduce((most, loop) => {
      const own = used - usedBefore(loop);
      if (own < FORECAST_SHARE * limit) return most;
      return Math.max(most, usedBefore(loop) + (own * loop.rounds) / (loop.finished + 1));
    }, used);
  }

  giveUp(reason: string): never {
    this.exhausted = true;
    const hint = "check the sizes of the sets and arrays here";
    return refuse("model-too-large", `the model is too large: ${reason}`, hint);
  }
}

function sizeOf(value: Value): number {
  if (isForm(value)) return ITEM_SIZE + value.indices.length;
  if (!isIndexed(value)) return 1;
  return value.pieces.reduce((size, { terms }) => size + ITEM_SIZE * (1 + terms.length), 0);
}
