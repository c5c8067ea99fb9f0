import { keepDeadline } from "../convex/deadline.js";
import { addScaled, constantForm, scale, unitForm, type Affine } from "../model/affine.js";
import type { Curved, Indicator, Maximum, Model } from "../model/model.js";
import { note, type Diagnostic } from "../syntax/diagnostic.js";
import { ColumnTable, rowOf, type Need } from "./columns.js";
import { ConditionLowering } from "./conditions.js";
import { allOf, binaryRow, DisjunctionBuilder, ofRow, type Conjunction } from "./conjunction.js";
import { Domains } from "./domains.js";
import { ProductCases } from "./product-cases.js";
import type { Curve, Disjunction, DisjunctiveProgram } from "./program.js";
import { Ranges } from "./ranges.js";

const CONSTRAINTS_BETWEEN_CHECKS = 1000;

export interface Lowered {
  readonly program: DisjunctiveProgram;
  readonly diagnostics: readonly Diagnostic[];
  /** For each of the model's quantities its column, or −1. */
  readonly columnOfQuantity: Int32Array;
  /** Each is "a selector is 0, or these disjuncts", after those of the selectors inside it. */
  readonly selections: readonly Disjunction[];
}

/** The program's solutions, projected onto its first columns, are exactly the model's. */
export function lower(model: Model): Lowered {
  return new Lowering(model).run();
}

class Lowering {
  private readonly table: ColumnTable;
  private readonly builder: DisjunctionBuilder;
  private readonly domains: Domains;
  private readonly productCases: ProductCases;
  private readonly conditions: ConditionLowering;
  private readonly parts: Conjunction[] = [];
  private readonly curves = new Map<number, Curve>();

  constructor(private readonly model: Model) {
    this.table = new ColumnTable(model);
    this.builder = new DisjunctionBuilder((stem, column) => this.table.add(stem, column));
    const ranges = new Ranges(model);
    this.domains = new Domains(model, this.table, ranges);
    this.productCases = new ProductCases(model, this.table, ranges);
    this.conditions = new ConditionLowering(model, this.table, this.builder, this.domains);
  }

  run(): Lowered {
    const { model, table } = this;
    for (const { condition, origin } of model.constraints) {
      this.parts.push(this.conditions.lower(condition, true, origin));
      if (this.parts.length % CONSTRAINTS_BETWEEN_CHECKS === 0) keepDeadline();
    }
    const objective = this.objective();
    for (const need of table.needs) this.tie(need);
    const { rows, disjunctions } = allOf(this.parts);
    const program: DisjunctiveProgram = {
      columns: table.columns,
      variableCount: model.variables.length,
      rows,
      disjunctions: [...disjunctions, ...this.builder.selected],
      curves: [...this.curves.values(), ...this.domains.divisorTests],
      objective,
      sense: model.objective?.sense ?? "satisfy",
    };
    return {
      program,
      diagnostics: this.marginNotes(),
      columnOfQuantity: table.columnByQuantity,
      selections: this.builder.selected,
    };
  }

  private objective(): Affine {
    if (!this.model.objective) return constantForm(0);
    const { sense, expression } = this.model.objective;
    this.parts.push({ rows: this.domains.rowsFor(expression), disjunctions: [] });
    return this.table.translate(scale(expression, sense === "maximize" ? -1 : 1), 1);
  }

  private tie(need: Need): void {
    const quantity = this.model.quantities[need.quantity];
    if (quantity.kind === "max") this.tieMaximum(quantity, need);
    else if (quantity.kind === "indicator") this.tieIndicator(quantity, need);
    else if (quantity.kind === "curved") this.tieCurve(quantity, need);
  }

  /**
   * t is at least every piece, or at most some piece. The second gets the first as well, at no
   * cost in disjunctions: its disjuncts then are faces, and t has a lower bound.
   */
  private tieMaximum({ pieces, origin }: Maximum, { quantity, side }: Need): void {
    const column = this.table.columnOf(quantity);
    const maximumOf = pieces.map((piece) => this.table.translate(piece, side));
    const excesses = maximumOf.map((piece) => addScaled(piece, unitForm(column), -1));
    if (!this.table.columns[column].maximumOf) {
      this.table.columns[column] = { ...this.table.columns[column], maximumOf };
      this.parts.push({ rows: excesses.map((form) => rowOf(form, 1, origin)), disjunctions: [] });
    }
    if (side === -1) {
      const faces = excesses.map((form) => ofRow(rowOf(form, -1, origin)));
      this.parts.push(this.builder.anyOf(faces, origin));
    }
  }

  /** b = 0 implies the negation, or b = 1 implies the condition. */
  private tieIndicator({ condition, origin }: Indicator, { quantity, side }: Need): void {
    const escape = ofRow(binaryRow(this.table.columnOf(quantity), side === 1 ? 1 : 0, origin));
    const implied = this.conditions.lower(condition, side === -1, origin);
    // "escape or (A and B)" is "(escape or A) and (escape or B)", which needs no selector.
    const factors: Conjunction[] = [
      { rows: implied.rows, disjunctions: [] },
      ...implied.disjunctions.map((disjunction) => ({ rows: [], disjunctions: [disjunction] })),
    ];
    for (const factor of factors) this.parts.push(this.builder.anyOf([escape, factor], origin));
  }

  private tieCurve(curved: Curved, { quantity, side }: Need): void {
    const cases = this.productCases.take(quantity);
    if (cases?.length) this.parts.push(this.builder.anyOf(cases, curved.origin));
    if (cases) return;
    this.curves.set(quantity, {
      column: this.table.columnOf(quantity),
      shape: curved.shape,
      arguments: this.domains.argumentsOf(quantity, curved, side),
      epigraph: this.table.isNeeded(quantity, 1),
      hypograph: this.table.isNeeded(quantity, -1),
      origin: curved.origin,
    });
  }

  private marginNotes(): Diagnostic[] {
    const origin = this.conditions.marginUsedAt;
    if (!origin) return [];
    const message = `a strict comparison of real values holds by a margin of ${this.model.margin}`;
    return [note("strict-margin", message, origin.span, "set the margin with --margin")];
  }
}
