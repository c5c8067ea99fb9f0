import type { Disjunct, DisjunctiveProgram } from "../../dnf/program.js";
import type { Linear } from "../../numerics/linear.js";
import { ALWAYS, guardValue } from "../core/literals.js";
import { CONTINUOUS, gridsOf, withoutGrids } from "./grid.js";
import { addObjective, type Objective } from "./objective.js";
import { System, type Choice, type Inequality } from "./system.js";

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

/** Guards on one pair of views are compared with each other only up to this many. */
const MOST_PARALLEL_EDGES = 64;
/** Longer disjuncts are seldom repeated, so they are not compared. */
const MOST_COMPARED_TERMS = 8;
/** Bounds say next to nothing of a sum of more continuous columns. */
const MOST_CONTINUOUS_TERMS = 8;

/**
 * A program on the trail, the same on every thread. Each disjunct has a guard, a literal that
 * enforces it, and each disjunction is a clause over those. The rows are a relaxation of the program's.
 */
export class Encoding {
  readonly system: System;
  readonly objective: Objective;
  readonly edges: Edge[] = [];
  readonly sums: GuardedSum[] = [];
  /** Each is a list of literals on distinct views, as view, value, view, value, … */
  readonly nogoods: number[][] = [];
  /** The disjunctions, in the trail's variables. */
  readonly choices: readonly Choice[];
  /** By disjunct, numbered through the program. */
  readonly guards: number[] = [];
  /** By disjunct: whether its guard means nothing else, and so may hold wherever the disjunct does. */
  readonly isPrivate: boolean[] = [];
  /** For each variable made here: it is 1 just when these rows hold, in the image of a solution. */
  readonly meanings = new Map<number, Disjunct>();
  private readonly guardsByKey = new Map<string, number>();

  /** Without `hasRows` there are only the clauses, which keep the index sets. */
  constructor(
    readonly program: DisjunctiveProgram,
    readonly hasRows: boolean,
    hasGrids = hasRows,
  ) {
    const system = (this.system = new System(
      program,
      (hasGrids ? gridsOf : withoutGrids)(program),
    ));
    const { units } = system.grids;
    const isTelling = ({ indices }: Linear): boolean =>
      indices.length <= MOST_CONTINUOUS_TERMS ||
      indices.filter((j) => units[j] === CONTINUOUS).length <= MOST_CONTINUOUS_TERMS;
    const sidesOf = (rows: Disjunct): Inequality[] =>
      hasRows ? system.sidesOf(rows.filter(isTelling)) : [];
    this.objective = addObjective(system);
    this.choices = program.disjunctions.map(({ disjuncts }) => disjuncts.map(sidesOf));
    for (const row of sidesOf(program.rows)) this.imply(ALWAYS, row);
    if (hasRows && this.objective.row && isTelling(program.objective))
      this.sums.push({ ...this.objective.row, guard: ALWAYS });
    this.addChoices(hasRows);
    this.excludeOpposites();
  }

  private imply(guard: number, row: Inequality): void {
    const { views, coefficients, bound } = row;
    if (!this.system.isUnitRow(row)) this.sums.push({ views, coefficients, bound, guard });
    else if (views.length === 1) this.forbid([guard, guardValue(guard), views[0], bound + 1]);
    else this.edges.push({ from: views[0], to: views[1] ^ 1, weight: 0 - bound, guard });
  }

  private addChoices(mayShare: boolean): void {
    const keys = this.program.disjunctions.map(({ disjuncts }) =>
      disjuncts.map((rows) => (mayShare ? keyOf(rows) : undefined)),
    );
    const uses = new Map<string | undefined, number>();
    for (const ofChoice of keys) {
      for (const key of ofChoice) if (key) uses.set(key, (uses.get(key) ?? 0) + 1);
    }
    this.choices.forEach((choice, index) => {
      const { disjuncts } = this.program.disjunctions[index];
      const binaries = choice.map((rows, k) => this.binaryGuard(rows, disjuncts[k]));
      const isOwn = keys[index].map((key, k) => !binaries[k] && !(uses.get(key)! > 1));
      const guardOf = (k: number): number =>
        binaries[k] ?? this.guardOf(choice[k], disjuncts[k], isOwn[k] ? undefined : keys[index][k]);
      // Of two disjuncts, one that is nobody else's needs no variable: it holds when the other does not.
      const implied = choice.length === 2 ? isOwn.lastIndexOf(true) : -1;
      if (implied >= 0) {
        const guard = guardOf(1 - implied);
        for (const row of choice[implied]) this.imply(guard ^ 1, row);
        this.guards.push(guard ^ (1 - implied), guard ^ implied);
        this.isPrivate.push(isOwn[1 - implied], isOwn[1 - implied]);
        return;
      }
      const guards = choice.map((_, k) => guardOf(k));
      this.forbid(guards.flatMap((guard) => [guard ^ 1, guardValue(guard ^ 1)]));
      guards.forEach((guard, k) => {
        this.guards.push(guard);
        this.isPrivate.push(isOwn[k]);
      });
    });
  }

  /** Two edges that close a positive cycle between two views: bounds would be slow to tell. */
  private excludeOpposites(): void {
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

  private guardOf(rows: readonly Inequality[], disjunct: Disjunct, key?: string): number {
    const known = key === undefined ? undefined : this.guardsByKey.get(key);
    if (known !== undefined) return known;
    const variable = this.system.addVariable(0, 1, true);
    this.meanings.set(variable, disjunct);
    for (const row of rows) this.imply(2 * variable, row);
    if (key !== undefined) this.guardsByKey.set(key, 2 * variable);
    return 2 * variable;
  }

  /** A disjunct that only sets a 0/1 column is its own guard. */
  private binaryGuard(rows: readonly Inequality[], disjunct: Disjunct): number | undefined {
    if (disjunct.length !== 1 || disjunct[0].indices.length !== 1) return undefined;
    const { system } = this;
    const { integer, lower, upper } = this.program.columns[disjunct[0].indices[0]];
    if (!integer || lower !== 0 || upper !== 1) return undefined;
    const binding = rows.filter(({ views, bound }) => bound < -system.lower[views[0] ^ 1]);
    if (binding.length !== 1 || !system.isUnitRow(binding[0])) return undefined;
    const guard = binding[0].views[0] ^ 1;
    return binding[0].bound === -guardValue(guard) ? guard : undefined;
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

/** Equal for disjuncts with the same rows. */
function keyOf(rows: Disjunct): string | undefined {
  let key = "";
  let terms = 0;
  for (const { indices, coefficients, lower, upper } of rows) {
    if ((terms += indices.length) > MOST_COMPARED_TERMS) return undefined;
    const sign = Math.sign(coefficients[0]);
    for (let k = 0; k < indices.length; k++) key += `${sign * coefficients[k]}*${indices[k]}+`;
    key += sign > 0 ? `${lower},${upper};` : `${-upper},${-lower};`;
  }
  return key || undefined;
}
