import type { Disjunction, DisjunctiveProgram, Row } from "../../dnf/program.js";
import { usesOf } from "../uses.js";

/** Pairs of columns that change places. It has both directions of each. */
export type Swap = ReadonlyMap<number, number>;

const NO_SWAP: Swap = new Map();

/** Decides exactly whether a swap leaves a program as it is. */
export class SwapCheck {
  /** By column. */
  private readonly disjunctionsOf: Disjunction[][];

  constructor(private readonly program: DisjunctiveProgram) {
    this.disjunctionsOf = program.columns.map(() => []);
    for (const disjunction of program.disjunctions) {
      for (const { indices } of disjunction.disjuncts.flat())
        for (const j of indices) this.disjunctionsOf[j].push(disjunction);
    }
  }

  isSymmetry(swap: Swap): boolean {
    const { columns, rows } = this.program;
    const uses = usesOf(this.program);
    const isAlike = ([j, k]: [number, number]): boolean =>
      swap.get(k) === j &&
      !uses.inFunction[j] &&
      uses.cost[j] === uses.cost[k] &&
      columns[j].integer === columns[k].integer &&
      columns[j].lower === columns[k].lower &&
      columns[j].upper === columns[k].upper;
    if (![...swap].every(isAlike)) return false;
    const moved = [...swap.keys()];
    const touchedRows = [...new Set(moved.flatMap((j) => uses.rows[j]))].map((r) => rows[r]);
    const touchedDisjunctions = [...new Set(moved.flatMap((j) => this.disjunctionsOf[j]))];
    const textsUnder = (each: Swap): string[] => [
      ...touchedRows.flatMap((row) => textsOfSides(row, each)),
      ...touchedDisjunctions.map((disjunction) => textOfDisjunction(disjunction, each)),
    ];
    const before = new Set(textsUnder(NO_SWAP));
    return textsUnder(swap).every((text) => before.has(text));
  }
}

/** Equal for equal sides, whichever way round their rows were written. */
function textsOfSides({ indices, coefficients, lower, upper }: Row, swap: Swap): string[] {
  const textOf = (sign: number, limit: number): string[] => {
    if (limit === Infinity) return [];
    const terms = indices.map((j, k) => `${swap.get(j) ?? j}*${sign * coefficients[k]}`);
    return [`${terms.sort()}<${limit}`];
  };
  return [...textOf(1, upper), ...textOf(-1, -lower)];
}

function textOfDisjunction({ disjuncts }: Disjunction, swap: Swap): string {
  const texts = disjuncts.map((rows) => rows.flatMap((row) => textsOfSides(row, swap)).sort());
  return `(${texts
    .map((sides) => sides.join("&"))
    .sort()
    .join("|")})`;
}
