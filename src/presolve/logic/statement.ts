import type { Column, Curve, Disjunction, DisjunctiveProgram, Row } from "../../dnf/program.js";
import { Cases } from "./cases.js";
import { negationOf, rowOfLiteral, type Literal } from "./literals.js";
import { perspectiveRows } from "./perspective.js";
import type { Case, ShortHull, Stated } from "./short-hull.js";

/** Collects the rows that state a program's logic, and the disjunctions that they replace. */
export class Statement {
  readonly cases: Cases;
  readonly columns: Column[];
  readonly rows: Row[] = [];
  /** Those of the rows that no disjunction gives by itself. */
  readonly jointRows: Row[] = [];
  readonly replaced = new Set<Disjunction>();
  private readonly curveOf: Map<number, Curve>;
  /** By column: the curves whose argument it is. */
  private readonly curvesOn = new Map<number, Curve[]>();
  private ordered?: Uint8Array;

  constructor(readonly program: DisjunctiveProgram) {
    this.cases = new Cases(program);
    this.columns = [...program.columns];
    this.curveOf = new Map(program.curves.map((curve) => [curve.column, curve]));
    for (const curve of program.curves) {
      const j = curve.arguments[0]?.indices[0];
      // A logarithm's argument is a column of its own, which stands for the form that was written.
      const source = program.columns[j]?.maximumOf?.[0].indices[0] ?? j;
      if (!this.curvesOn.get(source)?.push(curve)) this.curvesOn.set(source, [curve]);
    }
  }

  /** Whether the row is about starts or positions, which the search propagates best as they are. */
  isAboutOrder({ indices }: Row): boolean {
    const ordered = (this.ordered ??= orderedColumns(this.program));
    return indices.some((j) => ordered[j]);
  }

  add({ row, isJoint }: Stated): void {
    if (row) this.rows.push(row);
    if (row && isJoint) this.jointRows.push(row);
  }

  ruleOut(literal: Literal): void {
    this.add({
      row: rowOfLiteral(negationOf(literal), this.columns),
      isExact: true,
      isJoint: true,
    });
  }

  /** Takes the rows of a hull, with the variable bounds and perspectives of the given rows' columns. */
  addHull(hull: ShortHull, cases: readonly Case[], about: readonly Row[]): void {
    const seen = new Set<number>();
    const curves = new Set<Curve>();
    for (const { indices, origin } of about) {
      for (const j of indices) {
        if (seen.has(j)) continue;
        seen.add(j);
        if (!this.curveOf.has(j) && !this.columns[j].maximumOf) hull.stateColumn(j, origin);
        for (const curve of this.curvesOn.get(j) ?? []) curves.add(curve);
      }
    }
    for (const stated of hull.rows) this.add(stated);
    if (cases.length !== 2) return;
    for (const curve of curves) {
      this.rows.push(...perspectiveRows(curve, cases[0], cases[1]));
      this.rows.push(...perspectiveRows(curve, cases[1], cases[0]));
    }
  }

  finish(): DisjunctiveProgram {
    const { program, columns, rows, replaced } = this;
    if (rows.length + replaced.size === 0) return program;
    const disjunctions = program.disjunctions.filter((disjunction) => !replaced.has(disjunction));
    return { ...program, columns, rows: [...program.rows, ...rows], disjunctions };
  }
}

function isDifference({ coefficients }: Row): boolean {
  return coefficients.length === 2 && coefficients[0] > 0 !== coefficients[1] > 0;
}

/** The columns of each "this before that, or that before this". */
function orderedColumns({ columns, disjunctions }: DisjunctiveProgram): Uint8Array {
  const ordered = new Uint8Array(columns.length);
  const seen = new Map<number, number>();
  for (const { disjuncts } of disjunctions) {
    for (const rows of disjuncts) {
      const differences = rows.filter((row) => row.lower < row.upper && isDifference(row));
      if (differences.length !== 1) continue;
      const [{ indices, coefficients, upper }] = differences;
      const pair = indices[0] * columns.length + indices[1];
      const ways = (seen.get(pair) ?? 0) | (coefficients[0] > 0 === upper < Infinity ? 1 : 2);
      seen.set(pair, ways);
      if (ways === 3) ordered[indices[0]] = ordered[indices[1]] = 1;
    }
  }
  return ordered;
}
