import { ALWAYS, guardValue } from "../literals.js";
import { addVariable, isUnitRow, type Choice, type Inequality, type System } from "./system.js";

/** While the guard holds, `from + weight <= to`. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  readonly guard: number;
}

export interface GuardedSum extends Inequality {
  readonly guard: number;
}

/** A system without choices: each alternative has a guard, and each choice is a nogood. */
export interface Encoding {
  readonly edges: Edge[];
  readonly sums: GuardedSum[];
  /** Each is a list of literals on distinct views, as view, value, view, value, … */
  readonly nogoods: number[][];
  /** For each variable made here: it is 1 just when these rows hold, in the image of a solution. */
  readonly meanings: Map<number, readonly Inequality[]>;
}

/** Guards on one pair of views are compared with each other only up to this many. */
const MOST_PARALLEL_EDGES = 64;

export function encode(system: System): Encoding {
  const encoder = new Encoder(system);
  for (const row of system.rows) encoder.imply(ALWAYS, row);
  encoder.addChoices();
  encoder.excludeOpposites();
  return encoder;
}

class Encoder implements Encoding {
  readonly edges: Edge[] = [];
  readonly sums: GuardedSum[] = [];
  readonly nogoods: number[][] = [];
  readonly meanings = new Map<number, readonly Inequality[]>();
  private readonly guardsByKey = new Map<string, number>();

  constructor(private readonly system: System) {}

  imply(guard: number, row: Inequality): void {
    const { views, coefficients, bound } = row;
    if (!isUnitRow(row, this.system)) this.sums.push({ views, coefficients, bound, guard });
    else if (views.length === 1) this.forbid([guard, guardValue(guard), views[0], bound + 1]);
    else this.edges.push({ from: views[0], to: views[1] ^ 1, weight: 0 - bound, guard });
  }

  addChoices(): void {
    const { choices } = this.system;
    const keys = choices.map((choice) => choice.map(keyOf));
    const uses = new Map<string, number>();
    for (const ofChoice of keys)
      for (const key of ofChoice) uses.set(key, (uses.get(key) ?? 0) + 1);
    choices.forEach((choice, index) => {
      if (
        choice.length === 2 &&
        this.addTwoWay(
          choice,
          keys[index].map((key) => uses.get(key) === 1),
        )
      )
        return;
      const guards = choice.map((rows, k) => this.guardOf(rows, keys[index][k]));
      this.forbid(guards.flatMap((guard) => [guard ^ 1, guardValue(guard ^ 1)]));
    });
  }

  /** Two edges that close a positive cycle between two views: bounds would be slow to tell. */
  excludeOpposites(): void {
    const viewCount = this.system.lower.length;
    const byEnds = new Map<number, Edge[]>();
    const keyOfEnds = (from: number, to: number): number =>
      Math.min(from * viewCount + to, (to ^ 1) * viewCount + (from ^ 1));
    for (const edge of this.edges) {
      for (const { weight, guard } of byEnds.get(keyOfEnds(edge.to, edge.from)) ?? []) {
        if (weight + edge.weight <= 0 || guard === (edge.guard ^ 1)) continue;
        this.forbid([guard, guardValue(guard), edge.guard, guardValue(edge.guard)]);
      }
      const parallel = byEnds.get(keyOfEnds(edge.from, edge.to));
      if (!parallel) byEnds.set(keyOfEnds(edge.from, edge.to), [edge]);
      else if (parallel.length < MOST_PARALLEL_EDGES) parallel.push(edge);
    }
  }

  /** An alternative that no other choice shares needs no variable: it holds when the other does not. */
  private addTwoWay(choice: Choice, isPrivate: readonly boolean[]): boolean {
    const implied = [1, 0].find((k) => isPrivate[k] && this.binaryGuard(choice[k]) === undefined);
    if (implied === undefined) return false;
    const other = choice[1 - implied];
    const guard = isPrivate[1 - implied] ? this.newGuard(other) : this.guardOf(other, keyOf(other));
    for (const row of choice[implied]) this.imply(guard ^ 1, row);
    return true;
  }

  private guardOf(rows: readonly Inequality[], key: string): number {
    let guard = this.guardsByKey.get(key);
    if (guard === undefined) this.guardsByKey.set(key, (guard = this.newGuard(rows)));
    return guard;
  }

  private newGuard(rows: readonly Inequality[]): number {
    const binary = this.binaryGuard(rows);
    if (binary !== undefined) return binary;
    const variable = addVariable(this.system, 0, 1, true);
    this.meanings.set(variable, rows);
    for (const row of rows) this.imply(2 * variable, row);
    return 2 * variable;
  }

  /** An alternative that only sets a 0/1 variable is its own guard. */
  private binaryGuard(rows: readonly Inequality[]): number | undefined {
    if (rows.length !== 1 || rows[0].views.length !== 1) return undefined;
    const { lower } = this.system;
    const guard = rows[0].views[0] ^ 1;
    const isBinary = lower[guard & ~1] === 0 && lower[guard | 1] === -1;
    const isSetting = isUnitRow(rows[0], this.system) && rows[0].bound === -guardValue(guard);
    return isBinary && isSetting ? guard : undefined;
  }

  private forbid(literals: readonly number[]): void {
    const strongest = new Map<number, number>();
    for (let k = 0; k < literals.length; k += 2) {
      strongest.set(
        literals[k],
        Math.max(literals[k + 1], strongest.get(literals[k]) ?? -Infinity),
      );
    }
    const nogood: number[] = [];
    strongest.forEach((value, view) => nogood.push(view, value));
    this.nogoods.push(nogood);
  }
}

function keyOf(rows: readonly Inequality[]): string {
  let key = "";
  for (const { views, coefficients, bound } of rows) {
    for (let k = 0; k < views.length; k++) key += `${coefficients[k]}*${views[k]}+`;
    key += `<${bound};`;
  }
  return key;
}
