// A disjunction becomes a choice of exactly one disjunct. Where the model's own binaries already
// make that choice, as in `open => flow >= 2`, they are used and no new one is added.
import { keepDeadline } from "../convex/deadline.js";
import { rowOf } from "../dnf/columns.js";
import type { Column, Disjunct, Disjunction, Row } from "../dnf/program.js";
import { shift, unitForm, type Affine } from "../model/affine.js";
import type { Origin } from "../model/model.js";
import { sumOf, type MilpBuilder, type Term } from "./builder.js";
import { isBinary, truthOf, type Literal, type Selection } from "./milp.js";

const CHOICES_BETWEEN_CHECKS = 256;

export interface Choice {
  /** From 1. The columns added for this choice carry it in their names. */
  readonly number: number;
  /** Without the rows that `decidedBy` stands for. */
  readonly disjuncts: readonly Disjunct[];
  readonly origin: Origin;
  readonly decidedBy?: Selection["decidedBy"];
  /** When the first disjunct is "one of several literals holds": how many of them do. */
  readonly literalCount?: Affine;
  /** The same choice in the program's own columns, when a formulation has restated it. */
  readonly unsplit?: Choice;
}

/** Formulating a large model takes seconds, so each loop over the choices heeds a time limit. */
export function keepPace({ number }: Choice): void {
  if (number % CHOICES_BETWEEN_CHECKS === 0) keepDeadline();
}

function literalOf(row: Row, columns: readonly Column[]): Literal | undefined {
  const column = row.indices[0];
  if (row.indices.length !== 1 || !isBinary(columns[column])) return undefined;
  const allows = (activity: number): boolean => row.lower <= activity && activity <= row.upper;
  const allowsOne = allows(row.coefficients[0]);
  return allows(0) === allowsOne ? undefined : { column, value: allowsOne ? 1 : 0 };
}

function loneLiteralOf(disjunct: Disjunct, columns: readonly Column[]): Literal | undefined {
  return disjunct.length === 1 ? literalOf(disjunct[0], columns) : undefined;
}

/**
 * Splits the disjuncts by the value that each gives to the column. One that gives it none may take
 * `otherwise`, when the opposite value satisfies the disjunction by itself.
 */
function decideBy(
  disjuncts: readonly Disjunct[],
  columns: readonly Column[],
  column: number,
  otherwise?: 0 | 1,
): Pick<Choice, "disjuncts" | "decidedBy"> | undefined {
  const values: (0 | 1)[] = [];
  const rests: Disjunct[] = [];
  for (const disjunct of disjuncts) {
    const position = disjunct.findIndex((row) => literalOf(row, columns)?.column === column);
    const value = position < 0 ? otherwise : literalOf(disjunct[position], columns)!.value;
    if (value === undefined) return undefined;
    values.push(value);
    rests.push(position < 0 ? disjunct : disjunct.toSpliced(position, 1));
  }
  if (!values.includes(0) || !values.includes(1)) return undefined;
  return { disjuncts: rests, decidedBy: { column, values } };
}

export function choiceOf(
  { disjuncts, origin }: Disjunction,
  number: number,
  columns: readonly Column[],
): Choice {
  const plain = { number, disjuncts, origin };
  const literals = disjuncts.flatMap((disjunct) => loneLiteralOf(disjunct, columns) ?? []);
  if (literals.length > 1) {
    const literalCount = sumOf(literals.map((literal) => [truthOf(literal), 1]));
    const others = disjuncts.filter((disjunct) => !loneLiteralOf(disjunct, columns));
    const anyLiteral = [rowOf(sorted(shift(literalCount, -1)), -1, origin)];
    return { ...plain, disjuncts: [anyLiteral, ...others], literalCount };
  }
  if (literals.length === 1) {
    const [{ column, value }] = literals;
    return { ...plain, ...decideBy(disjuncts, columns, column, value === 1 ? 0 : 1) };
  }
  for (const row of disjuncts[0] ?? []) {
    const literal = literalOf(row, columns);
    const decided = literal && decideBy(disjuncts, columns, literal.column);
    if (decided) return { ...plain, ...decided };
  }
  return plain;
}

function sorted({ indices, coefficients, constant }: Affine): Affine {
  const order = indices.map((_, k) => k).sort((k, l) => indices[k] - indices[l]);
  return {
    indices: order.map((k) => indices[k]),
    coefficients: order.map((k) => coefficients[k]),
    constant,
  };
}

/** One literal for each disjunct, with rows that make exactly one of them hold. */
export function addSelectors(choice: Choice, builder: MilpBuilder): Literal[] {
  keepPace(choice);
  const selectors = selectorsFor(choice, builder);
  const { disjuncts, decidedBy } = choice.unsplit ?? choice;
  builder.selections.push({ disjuncts, decidedBy, selectors });
  return selectors;
}

function selectorsFor(choice: Choice, builder: MilpBuilder): Literal[] {
  const { number, disjuncts, origin, decidedBy } = choice;
  const addBinary = (name: string): number =>
    builder.addColumn({ name, lower: 0, upper: 1, integer: true, origin });
  if (!decidedBy && disjuncts.length === 2) {
    const column = addBinary(`$or${number}`);
    return [
      { column, value: 1 },
      { column, value: 0 },
    ];
  }

  const selectors: Literal[] = [];
  const chooseAmong = (positions: readonly number[], when?: Literal): void => {
    if (when && positions.length === 1) {
      selectors[positions[0]] = when;
      return;
    }
    const terms = positions.map((position): Term => {
      selectors[position] = { column: addBinary(`$or${number}_${position + 1}`), value: 1 };
      return [unitForm(selectors[position].column), 1];
    });
    const excess = when ? sumOf([...terms, [truthOf(when), -1]]) : sumOf(terms, -1);
    builder.constrain(excess, "both", origin, "choose");
  };
  const positions = disjuncts.map((_, position) => position);
  if (!decidedBy) {
    chooseAmong(positions);
    return selectors;
  }
  for (const value of [0, 1] as const) {
    const group = positions.filter((position) => decidedBy.values[position] === value);
    chooseAmong(group, { column: decidedBy.column, value });
  }
  return selectors;
}
