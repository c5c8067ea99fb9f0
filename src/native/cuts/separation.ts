import type { DisjunctiveProgram, Row } from "../../dnf/program.js";
import type { Linear, LpRow, Simplex } from "../../lp/simplex.js";
import { asConditional } from "../../presolve/logic/literals.js";
import type { Bounds } from "../core/plugin.js";
import { instantiateKernels, Part, type Kernels } from "./kernels.js";

/** The vertex to cut off. */
type Vertex = Pick<Simplex, "readValues" | "isBasic" | "readInverseRow">;

export interface Cut {
  /** It has an upper side only. */
  readonly row: LpRow;
  readonly technique: number;
}

interface PackedRows {
  readonly lengths: Int32Array;
  readonly columns: Int32Array;
  readonly coefficients: Float64Array;
}

const ALL_RULES = -1;

// A round leaves nothing behind in the kernels, so all searches of a thread share them.
let shared: Kernels | undefined;
let round: { readonly lp: Vertex; readonly rowCount: number } | undefined;

function readInverseRow(variable: number, address: number): boolean {
  const { lp, rowCount } = round!;
  if (!lp.isBasic(variable)) return false;
  lp.readInverseRow(variable, new Float64Array(shared!.memory.buffer, address, rowCount));
  return true;
}

/** Hands one LP solution at a time to the separators of ./assembly, and takes their cuts. */
export class Separation {
  /** Of the model's own rows. */
  readonly termCount: number;
  private readonly kernels = (shared ??= instantiateKernels(readInverseRow));
  private readonly isInteger: Int32Array;
  private readonly forms: PackedRows;
  /** Rows that a literal implies, which probing follows too. */
  private readonly conditionals: Row[] = [];
  private readonly conditions: number[] = [];
  private readonly conditionalForms: PackedRows;

  constructor({ columns, disjunctions }: DisjunctiveProgram, forms: readonly Linear[]) {
    this.isInteger = new Int32Array(columns.map(({ integer }) => Number(integer)));
    this.forms = packed(forms);
    this.termCount = this.forms.columns.length;
    for (const disjunction of disjunctions) {
      const conditional = asConditional(disjunction, columns);
      conditional?.rows.forEach((rows, value) => {
        for (const row of rows) {
          this.conditionals.push(row);
          this.conditions.push(2 * conditional.column + value);
        }
      });
    }
    this.conditionalForms = packed(this.conditionals);
  }

  get techniqueCount(): number {
    return this.kernels.techniqueCount();
  }

  /** Of this round, in terms read. */
  get work(): number {
    return this.kernels.work();
  }

  /** Starts a round, whose cuts hold within these bounds. The LP's rows are the model's, then the `added`. */
  begin(
    lp: Vertex,
    { lower, upper }: Bounds,
    added: readonly Linear[],
    ruleBits = ALL_RULES,
  ): void {
    const { kernels, forms, conditionals } = this;
    const columnCount = this.isInteger.length;
    const rowCount = forms.lengths.length + added.length;
    const blocks = [forms, packed(added), this.conditionalForms];
    const termCount = blocks.reduce((count, { columns }) => count + columns.length, 0);
    kernels.begin(columnCount, forms.lengths.length, rowCount, conditionals.length, termCount);
    this.write(Part.RowLengths, ...blocks.map(({ lengths }) => lengths));
    this.write(Part.Columns, ...blocks.map(({ columns }) => columns));
    this.write(Part.Coefficients, ...blocks.map(({ coefficients }) => coefficients));
    this.write(Part.Conditions, new Int32Array(this.conditions));
    this.write(Part.IsWhole, this.isInteger);
    const values = new Float64Array(columnCount + rowCount);
    lp.readValues(values);
    this.write(Part.Lower, lower, new Float64Array(conditionals.map((row) => row.lower)));
    this.write(Part.Upper, upper, new Float64Array(conditionals.map((row) => row.upper)));
    this.write(Part.Values, values);
    round = { lp, rowCount };
    kernels.survey(ruleBits);
  }

  /** Runs one technique, for about so many terms read. */
  separate(technique: number, work: number): void {
    this.kernels.separate(technique, work);
  }

  /** Of the cuts so far, keeps the deepest that point in different directions. */
  keepBest(mostTerms: number): void {
    this.kernels.keepBest(mostTerms);
  }

  /** Ends the round. */
  takeCuts(most = Infinity): Cut[] {
    const { kernels } = this;
    const integers = new Int32Array(kernels.memory.buffer);
    const doubles = new Float64Array(integers.buffer);
    round = undefined;
    return Array.from({ length: Math.min(most, kernels.cutCount()) }, (_, cut) => {
      const count = kernels.termCountOf(cut);
      const [columnsAt, coefficientsAt] = [kernels.columnsAt(cut), kernels.coefficientsAt(cut)];
      const indices = Array.from(integers.subarray(columnsAt / 4, columnsAt / 4 + count));
      const coefficients = Array.from(
        doubles.subarray(coefficientsAt / 8, coefficientsAt / 8 + count),
      );
      const row = { indices, coefficients, lower: -Infinity, upper: kernels.sideOf(cut) };
      return { row, technique: kernels.techniqueOf(cut) };
    });
  }

  private write(part: Part, ...pieces: (Int32Array | Float64Array)[]): void {
    let address = this.kernels.addressOfPart(part);
    const bytes = new Uint8Array(this.kernels.memory.buffer);
    for (const { buffer } of pieces) {
      bytes.set(new Uint8Array(buffer), address);
      address += buffer.byteLength;
    }
  }
}

function packed(rows: readonly Linear[]): PackedRows {
  const lengths = new Int32Array(rows.length);
  let count = 0;
  for (let r = 0; r < rows.length; r++) count += lengths[r] = rows[r].indices.length;
  const [columns, coefficients] = [new Int32Array(count), new Float64Array(count)];
  for (let r = 0, at = 0; r < rows.length; at += lengths[r++]) {
    columns.set(rows[r].indices, at);
    coefficients.set(rows[r].coefficients, at);
  }
  return { lengths, columns, coefficients };
}
