import { scale, type Affine, type Linear } from "../model/affine.js";
import type { Origin } from "../model/model.js";
import { positionAt } from "../syntax/source.js";
import type { Column, Curve, Disjunction, DisjunctiveProgram, Row } from "./program.js";

export interface Line {
  readonly text: string;
  readonly origin?: Origin;
}

/** The program in a notation close to QLA, with the source of each part in a comment. */
export function printProgram(program: DisjunctiveProgram): string {
  return Array.from(programLines(program), ({ text }) => `${text}\n`).join("");
}

export function* programLines(program: DisjunctiveProgram): Generator<Line> {
  const { columns, rows, curves, disjunctions } = program;
  let isFirst = true;
  function* section<Item>(
    title: string,
    items: readonly Item[],
    linesOf: (item: Item) => string[],
    originOf: (item: Item) => Origin | undefined,
  ): Generator<Line> {
    if (items.length === 0) return;
    if (!isFirst) yield { text: "" };
    isFirst = false;
    yield { text: `# ${title}` };
    for (const item of items)
      for (const text of linesOf(item)) yield { text, origin: originOf(item) };
  }
  const own = ({ origin }: { origin: Origin }): Origin => origin;
  const rowLines = (row: Row): string[] => [
    `${printRow(row, columns)}  # ${printOrigin(row.origin)}`,
  ];

  yield* section(
    "Objective",
    objectiveLines(program),
    (text) => [text],
    () => undefined,
  );
  yield* section("Columns", columns, (column) => [printColumn(column, columns)], own);
  yield* section("Shared rows", rows, rowLines, own);
  yield* section("Curves", curves, (curve) => [printCurve(curve, columns)], own);
  yield* section("Disjunctions", disjunctions, (each) => disjunctionLines(each, columns), own);
}

export function printOrigin({ span, label, indices = {} }: Origin): string {
  const place = `line ${positionAt(span.source, span.start).line}`;
  const bindings = Object.entries(indices).map(([name, value]) => `${name} = ${value}`);
  return [label ? `${label}, ${place}` : place, ...bindings].join(", ");
}

export function printRow(row: Row, columns: readonly Column[]): string {
  // The model stores a >= b as b − a <= 0, which reads better the way it was written.
  if (row.coefficients.length > 0 && row.coefficients.every((coefficient) => coefficient < 0)) {
    const coefficients = row.coefficients.map((coefficient) => -coefficient);
    return printRow({ ...row, coefficients, lower: -row.upper, upper: -row.lower }, columns);
  }
  const form = printLinear(row, columns);
  const [lower, upper] = [printNumber(row.lower), printNumber(row.upper)];
  if (row.lower === row.upper) return `${form} = ${upper}`;
  if (row.lower === -Infinity) return `${form} <= ${upper}`;
  return row.upper === Infinity ? `${form} >= ${lower}` : `${lower} <= ${form} <= ${upper}`;
}

function printNumber(value: number): string {
  return Number.isFinite(value) ? String(value) : value > 0 ? "inf" : "-inf";
}

function printLinear({ indices, coefficients }: Linear, columns: readonly Column[]): string {
  const terms = indices.map((column, k) => {
    const size = Math.abs(coefficients[k]);
    const sign = coefficients[k] < 0 ? (k === 0 ? "-" : " - ") : k === 0 ? "" : " + ";
    return `${sign}${size === 1 ? "" : `${size}*`}${columns[column].name}`;
  });
  return terms.join("") || "0";
}

function printAffine(form: Affine, columns: readonly Column[]): string {
  if (form.indices.length === 0) return printNumber(form.constant);
  const constant = ` ${form.constant < 0 ? "-" : "+"} ${Math.abs(form.constant)}`;
  return printLinear(form, columns) + (form.constant === 0 ? "" : constant);
}

function objectiveLines({ sense, objective, columns }: DisjunctiveProgram): string[] {
  if (sense === "satisfy") return [];
  return [`${sense} ${printAffine(scale(objective, sense === "maximize" ? -1 : 1), columns)}`];
}

function printColumn(column: Column, columns: readonly Column[]): string {
  const { name, integer, lower, upper, maximumOf } = column;
  const isFree = lower === -Infinity && upper === Infinity;
  const range = isFree ? "" : ` in [${printNumber(lower)}, ${printNumber(upper)}]`;
  const pieces = maximumOf?.map((piece) => printAffine(piece, columns));
  const meaning = pieces ? `  # max(${pieces.join(", ")})` : "";
  return `var ${name}${integer ? " integer" : ""}${range}${meaning}`;
}

function printCurve(curve: Curve, columns: readonly Column[]): string {
  const relation = curve.epigraph && curve.hypograph ? "=" : curve.epigraph ? ">=" : "<=";
  const { shape } = curve;
  const operands = curve.arguments.map((form) => printAffine(form, columns));
  if (shape.kind === "power") operands.push(printNumber(shape.exponent));
  const call = `${shape.kind}(${operands.join(", ")})`;
  return `${columns[curve.column].name} ${relation} ${call}  # ${printOrigin(curve.origin)}`;
}

function disjunctionLines(
  { disjuncts, origin }: Disjunction,
  columns: readonly Column[],
): string[] {
  const lines = disjuncts.map((rows) => rows.map((row) => printRow(row, columns)).join(" and "));
  const [first, ...others] = lines;
  const opening = first || (others.length === 0 ? "false" : "");
  return [`# ${printOrigin(origin)}`, opening, ...others.map((line) => `  or ${line}`)];
}
