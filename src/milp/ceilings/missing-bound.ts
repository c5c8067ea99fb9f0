import type { Linear } from "../../model/affine.js";
import { error, type Diagnostic } from "../../syntax/diagnostic.js";
import { positionAt } from "../../syntax/source.js";
import { signedForm } from "./by-lp.js";
import { NEARBY_ROWS, type RowIndex, type Supremum } from "./local-lp.js";
import type { Analysis, Restriction } from "./restriction.js";

export interface Unbounded {
  readonly restriction: Restriction;
  readonly ray: Supremum["ray"];
}

/** A column, and the sign of the direction in which nothing stops it. */
type Escape = readonly [column: number, step: number];

const MOST_EXAMINED = 100;
const MOST_NAMED = 3;

/** Names each variable once, at the first constraint that needs it bounded. */
export function missingBoundErrors(
  unbounded: readonly Unbounded[],
  analysis: Analysis,
  index: RowIndex,
): Diagnostic[] {
  const { columns } = analysis.program;
  const escapesBySpan = new Map<string, { restriction: Restriction; escapes: Escape[] }>();
  for (const { restriction, ray } of unbounded.slice(0, MOST_EXAMINED)) {
    const { source, start } = restriction.limits[0].origin.span;
    const key = `${start} ${source.name}`;
    if (!escapesBySpan.has(key)) escapesBySpan.set(key, { restriction, escapes: [] });
    const escapes = sourceEscapes(signedForm(restriction), ray, analysis, index);
    escapesBySpan.get(key)!.escapes.push(...escapes.slice(0, MOST_NAMED));
  }
  const allEscapes = [...escapesBySpan.values()].flatMap(({ escapes }) => escapes);
  const named = new Set<number>();
  return [...escapesBySpan.values()].flatMap(({ restriction, escapes }) => {
    const fresh = [...new Set(escapes.map(([column]) => column))]
      .filter((column) => !named.has(column))
      .slice(0, MOST_NAMED);
    if (fresh.length === 0) return [];
    const namesByNeed = new Map<string, string[]>();
    for (const column of fresh) {
      named.add(column);
      const need = boundsNeededBy(column, allEscapes);
      namesByNeed.set(need, [...(namesByNeed.get(need) ?? []), `\`${columns[column].name}\``]);
    }
    const needs = [...namesByNeed].map(([need, names]) =>
      names.length === 1
        ? `${names[0]} needs ${need}`
        : `each of ${names.join(", ")} needs ${need}`,
    );
    const { span } = columns[fresh[0]].origin;
    const { line } = positionAt(span.source, span.start);
    return error(
      "missing-bound",
      `${needs.join(", and ")}: otherwise this constraint cannot be written as an integer program`,
      restriction.limits[0].origin.span,
      `add \`in [lo, hi]\` to the declaration on line ${line}, or use --target native, which needs no bounds`,
    );
  });
}

function boundsNeededBy(column: number, escapes: readonly Escape[]): string {
  const steps = escapes.filter(([each]) => each === column).map(([, step]) => step);
  if (steps.every((step) => step > 0)) return "an upper bound";
  return steps.every((step) => step < 0) ? "a lower bound" : "a lower and an upper bound";
}

/** The model's own variables that let the form grow; failing those, the other columns that do. */
function sourceEscapes(
  form: Linear,
  ray: Supremum["ray"],
  analysis: Analysis,
  index: RowIndex,
): Escape[] {
  const { program, box } = analysis;
  const isSource = ([column]: Escape): boolean => column < program.variableCount;
  const terms = form.indices.map((column, k): Escape => [column, form.coefficients[k]]);
  const inForm = terms.filter(([column, step]) =>
    ray
      ? step * (ray.get(column) ?? 0) > 0
      : !Number.isFinite(step > 0 ? box.upper[column] : box.lower[column]),
  );
  const isDeclared = (escape: Escape): boolean =>
    isSource(escape) && !program.columns[escape[0]].name.startsWith("$");
  for (const isWanted of [isDeclared, isSource]) {
    for (const escapes of [inForm, [...(ray ?? [])]]) {
      if (escapes.some(isWanted)) return escapes.filter(isWanted);
    }
  }
  // A maximum can rise by itself only because one of its pieces has no bound.
  for (const [column] of [...inForm, ...(ray ?? [])]) {
    const pieces = program.columns[column].maximumOf ?? [];
    const suprema = index.around(pieces, NEARBY_ROWS).maximise(pieces);
    const k = suprema.findIndex(({ value }) => value === Infinity);
    if (k >= 0) return sourceEscapes(pieces[k], suprema[k].ray, analysis, index);
  }
  return inForm.length > 0 ? inForm : terms;
}
