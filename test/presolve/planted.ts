// Random programs that are built around a point, out of the patterns that reductions look for.
import type { Column, Curve, Disjunction, DisjunctiveProgram, Row } from "../../src/dnf/program.js";
import { Random } from "../../src/generate/random.js";
import { unitForm, type Linear } from "../../src/model/affine.js";
import { accurateValue } from "../../src/numerics/sum.js";
import { programOf } from "../support/model.js";

const { origin } = programOf("var x").columns[0];

export const UNITS = [
  "plain",
  "decimals",
  "timestamps",
  "penalties",
  "large integers",
  "mixed units",
] as const;
export type Units = (typeof UNITS)[number];

export interface Planted {
  readonly program: DisjunctiveProgram;
  readonly point: Float64Array;
}

export function planted(seed: number, units: Units, mostPatterns = 8): Planted {
  const random = new Random(seed);
  const built = new Planter(random, units).build(mostPatterns);
  return units === "mixed units" ? rescaled(built, random) : built;
}

/** Each row and each real column in units of its own, from 1e-9 to 1e9. */
function rescaled({ program, point }: Planted, random: Random): Planted {
  const draw = (): number => 2 ** (random.integer(0, 1) * random.integer(-30, 30));
  const curved = program.curves.flatMap((curve) => [curve.column, ...curve.arguments[0].indices]);
  const scales = program.columns.map(({ integer }, j) =>
    integer || curved.includes(j) ? 1 : draw(),
  );
  const scaled = ({ indices, coefficients }: Linear, factor: number): number[] =>
    coefficients.map((coefficient, k) => (factor * coefficient) / scales[indices[k]]);
  const onRow = (row: Row): Row => {
    const factor = draw();
    return {
      ...row,
      coefficients: scaled(row, factor),
      lower: factor * row.lower,
      upper: factor * row.upper,
    };
  };
  return {
    program: {
      ...program,
      columns: program.columns.map((column, j) => ({
        ...column,
        lower: scales[j] * column.lower,
        upper: scales[j] * column.upper,
      })),
      rows: program.rows.map(onRow),
      disjunctions: program.disjunctions.map(({ disjuncts }) => ({
        disjuncts: disjuncts.map((rows) => rows.map(onRow)),
        origin,
      })),
      objective: { ...program.objective, coefficients: scaled(program.objective, 1) },
    },
    point: point.map((value, j) => value * scales[j]),
  };
}

class Planter {
  private readonly columns: Column[] = [];
  private readonly point: number[] = [];
  private readonly rows: Row[] = [];
  private readonly disjunctions: Disjunction[] = [];
  private readonly curves: Curve[] = [];

  constructor(
    private readonly random: Random,
    private readonly units: Units,
  ) {}

  build(mostPatterns: number): Planted {
    const patterns = [
      () => this.rows.push(this.rowOn(this.form(this.some(() => this.any())))),
      () => this.rows.push(this.rowOn(this.form(this.some(() => this.any())), true)),
      () => this.rows.push(this.rowOn(this.form(this.some(() => this.integer())), true)),
      () => this.rows.push(this.rowOn(this.form(this.some(() => this.binary())))),
      () => this.parallelRow(),
      () => this.packing(),
      () => this.onOff(),
      () => this.onOff(),
      () => this.alternatives(),
      () => this.guardedRow(),
      () => this.fixedCharge(),
      () => this.disjunction(),
    ];
    for (let left = this.random.integer(2, mostPatterns); left > 0; left--) this.pick(patterns)();
    const { columns, rows, disjunctions, curves } = this;
    const priced = [...columns.keys()].filter(() => this.chance(70));
    const coefficients = priced.map((j) => {
      const sign = columns[j].upper === Infinity ? 1 : this.pick([1, 1, -1]);
      const size = this.units === "penalties" ? this.pick([0.01, 0.0105, 1e6, 1e10]) : this.size();
      return columns[j].lower === -Infinity ? -size : sign * size;
    });
    const objective = { indices: priced, coefficients, constant: 3 };
    const variableCount = columns.length;
    return {
      program: { columns, variableCount, rows, disjunctions, curves, objective, sense: "minimize" },
      point: Float64Array.from(this.point),
    };
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[this.random.integer(0, items.length - 1)];
  }

  private chance(percent: number): boolean {
    return this.random.integer(1, 100) <= percent;
  }

  private size(): number {
    if (this.units === "large integers" && this.chance(15)) return this.random.integer(1e9, 2e9);
    return this.units === "decimals"
      ? this.random.integer(1, 90) / 10
      : this.pick([1, 1, 1, 2, 3, 7]);
  }

  private add(value: number, lower: number, upper: number, integer = false): number {
    this.point.push(value);
    return (
      this.columns.push({ name: `x${this.columns.length}`, lower, upper, integer, origin }) - 1
    );
  }

  private around(value: number, integer: boolean): number {
    const room = (): number => this.pick([0, 1, 4, 20, 20, Infinity]);
    return this.add(value, value - room(), value + room(), integer);
  }

  private reused(suits: (column: Column) => boolean): number | undefined {
    const isValue = (j: number): boolean => this.curves.some(({ column }) => column === j);
    const known = [...this.columns.keys()].filter((j) => suits(this.columns[j]) && !isValue(j));
    return known.length > 0 && this.chance(20 * known.length - 10) && this.chance(85)
      ? this.pick(known)
      : undefined;
  }

  private binary(): number {
    const old = this.reused(({ integer, lower, upper }) => integer && lower === 0 && upper === 1);
    return old ?? this.add(this.random.integer(0, 1), 0, 1, true);
  }

  private integer(): number {
    const start = this.units === "large integers" && this.chance(30) ? 3_000_000_001 : 0;
    return (
      this.reused(({ integer }) => integer) ?? this.around(start + this.random.integer(-5, 9), true)
    );
  }

  private real(): number {
    const start = this.units === "timestamps" && this.chance(70) ? 1.7e9 : 0;
    const value = start + this.random.integer(-20, 60) / (this.units === "plain" ? 4 : 7);
    return this.reused(({ integer }) => !integer) ?? this.around(value, false);
  }

  private any(): number {
    return this.pick([
      () => this.real(),
      () => this.real(),
      () => this.integer(),
      () => this.binary(),
    ])();
  }

  private some(draw: () => number, least = 2): number[] {
    return [...new Set(Array.from({ length: this.random.integer(least, 4) }, draw))];
  }

  private form(columns: number[], coefficientOf = () => this.pick([1, -1]) * this.size()): Linear {
    const indices = [...new Set(columns)].sort((j, k) => j - k);
    return { indices, coefficients: indices.map(coefficientOf) };
  }

  /** It holds at the point, and is often tight there, unless `miss` moves it away. */
  private rowOn(form: Linear, isEquation = false, miss = 0): Row {
    const value = accurateValue(form, this.point);
    if (isEquation) return { ...form, lower: value + miss, upper: value + miss, origin };
    const slack = this.pick([0, 0, 0.5, 1, 6]) - miss;
    return this.chance(50)
      ? { ...form, lower: -Infinity, upper: value + slack, origin }
      : { ...form, lower: value - slack, upper: Infinity, origin };
  }

  private rowsThat(hold: boolean, columns: number[]): Row[] {
    return Array.from({ length: this.random.integer(1, 2) }, () => {
      const form = this.form(this.some(() => this.pick(columns), 1));
      return this.rowOn(form, this.chance(25), hold ? 0 : this.random.integer(0, 8));
    });
  }

  private is(column: number, value: number): Row {
    return { ...unitForm(column), lower: value, upper: value, origin };
  }

  private parallelRow(): void {
    if (this.rows.length === 0) return;
    const { indices, coefficients } = this.pick(this.rows);
    const factor = this.pick([1, -1, 2, -0.5]);
    this.rows.push(
      this.rowOn({ indices, coefficients: coefficients.map((each) => factor * each) }),
    );
  }

  private packing(): void {
    const members = this.some(() => this.binary(), 3);
    const on = members.find((j) => this.point[j] === 1);
    const allowed = members.filter((j) => j === on || this.point[j] === 0);
    for (const j of allowed) {
      for (const k of allowed) {
        if (j < k)
          this.rows.push({ ...this.form([j, k], () => 1), lower: -Infinity, upper: 1, origin });
      }
    }
  }

  /** An amount that rests at zero when its binary is off, and may have a convex cost. */
  private onOff(): void {
    const on = this.binary();
    const isOn = this.point[on] === 1;
    const amount = this.add(
      isOn ? this.random.integer(0, 24) / 4 : 0,
      0,
      this.pick([6, 50, Infinity]),
    );
    const about = [amount, amount, this.any()];
    if (this.chance(30)) {
      const column = this.add(this.point[amount] ** 2, 0, Infinity);
      const curve = { shape: { kind: "square" } as const, arguments: [unitForm(amount)] };
      // A row may bound the value from either side.
      const hypograph = this.chance(30);
      this.curves.push({ ...curve, column, epigraph: true, hypograph, origin });
      if (hypograph) about.push(column);
    }
    const [rows, rest] = [this.rowsThat(isOn, about), this.is(amount, 0)];
    const ways = this.chance(50)
      ? [
          [
            [this.is(on, 1), ...rows],
            [this.is(on, 0), rest],
          ],
        ]
      : [
          [[this.is(on, 0)], rows],
          [[this.is(on, 1)], [rest]],
        ];
    for (const disjuncts of ways) this.disjunctions.push({ disjuncts, origin });
  }

  private alternatives(): void {
    const isOptional = this.chance(50);
    const chosen = this.random.integer(0, isOptional ? 3 : 2);
    const modes = [0, 1, 2].map((k) => this.add(Number(k === chosen), 0, 1, true));
    this.rows.push({
      ...this.form(modes, () => 1),
      lower: isOptional ? -Infinity : 1,
      upper: 1,
      origin,
    });
    const about = [this.real(), this.any()];
    modes.forEach((mode, k) =>
      this.disjunctions.push({
        disjuncts: [[this.is(mode, 0)], this.rowsThat(k === chosen, about)],
        origin,
      }),
    );
  }

  private guardedRow(): void {
    const literals = this.some(() => this.binary()).map((j) => [j, this.random.integer(0, 1)]);
    const escapes = literals.some(([j, value]) => this.point[j] === value);
    const disjuncts = literals.map(([j, value]) => [this.is(j, value)]);
    if (!escapes || this.chance(60))
      disjuncts.push(this.rowsThat(!escapes, [this.any(), this.any()]));
    this.disjunctions.push({ disjuncts, origin });
  }

  private fixedCharge(): void {
    const [charge, price] = [this.random.integer(1, 40), this.size()];
    const value = this.pick([0, 2.5, 10]);
    const amount = this.add(value, 0, this.pick([10, 30, Infinity]));
    const cost = this.add(value && charge + price * value, 0, Infinity);
    const pays = {
      indices: [amount, cost],
      coefficients: [-price, 1],
      lower: charge,
      upper: Infinity,
      origin,
    };
    this.disjunctions.push({ disjuncts: [[this.is(amount, 0)], [pays]], origin });
    this.rows.push(this.rowOn(this.form([amount, this.any()])));
  }

  private disjunction(): void {
    const about = this.some(() => this.any());
    const holding = this.random.integer(0, 2);
    this.disjunctions.push({
      disjuncts: [0, 1, 2].map((k) => this.rowsThat(k === holding, about)),
      origin,
    });
  }
}
