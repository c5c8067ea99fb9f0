// What the user is told about the Ms: each one on request, and always those that can leak.
import { printOrigin, printRow } from "../dnf/print.js";
import type { Column } from "../dnf/program.js";
import type { Linear } from "../model/affine.js";
import type { Origin } from "../model/model.js";
import { note, warning, type Diagnostic } from "../syntax/diagnostic.js";
import type { Span } from "../syntax/source.js";
import type { BigM, Formulated } from "./formulations/formulation.js";
import { largestCoefficient } from "./milp.js";

/** GLPK takes a value this near to 0 or 1 as binary; so do CPLEX and Gurobi. */
const INTEGRALITY_TOLERANCE = 1e-5;
/** An M of this many units of its row's variables lets them slip by a tenth of a unit. */
const LEAKING_M = 1e4;
const MOST_LISTED_BOUNDS = 6;
const MOST_PRINTED_TERMS = 6;

function isHuge({ value, restriction }: BigM): boolean {
  return value >= LEAKING_M * largestCoefficient(restriction.form);
}

/** The Ms whose slip crosses a gap between two limits on one form, such as a strict margin. */
function bridgingGaps(bigMs: readonly BigM[]): BigM[] {
  const position = ({ restriction, limit }: BigM): number => restriction.side * limit.value;
  const inOrder = bigMs.toSorted(
    (a, b) =>
      a.restriction.variable - b.restriction.variable ||
      position(a) - position(b) ||
      a.restriction.side - b.restriction.side,
  );
  return inOrder.slice(1).flatMap((above, k) => {
    const below = inOrder[k];
    const isGap =
      below.restriction.variable === above.restriction.variable &&
      below.restriction.side > above.restriction.side;
    const width = position(above) - position(below);
    return isGap
      ? [below, above].filter(({ value }) => value * INTEGRALITY_TOLERANCE >= width)
      : [];
  });
}

export function explainBigMs({ milp, bigMs }: Formulated): Diagnostic[] {
  return bigMs.map((bigM) => explanation(bigM, milp.columns));
}

/** One for each constraint of the source. A solve repairs narrow gaps, so only a file warns of them. */
export function leakWarnings({ milp, bigMs }: Formulated, use: "file" | "solve"): Diagnostic[] {
  const largestBySpan = new Map<Span, BigM>();
  for (const bigM of [...bigMs.filter(isHuge), ...(use === "file" ? bridgingGaps(bigMs) : [])]) {
    const { span } = bigM.limit.origin;
    if (bigM.value > (largestBySpan.get(span)?.value ?? 0)) largestBySpan.set(span, bigM);
  }
  return [...largestBySpan.values()].map((bigM) => leakWarning(bigM, milp.columns));
}

function short(value: number): number {
  return Number(value.toPrecision(10));
}

function printLimit(
  form: Linear,
  side: number,
  limit: number,
  origin: Origin,
  columns: readonly Column[],
): string {
  const [lower, upper] = side > 0 ? [-Infinity, short(limit)] : [short(-limit), Infinity];
  const terms = form.indices.length;
  if (terms > MOST_PRINTED_TERMS) {
    return `a sum of ${terms} terms ${side > 0 ? `<= ${upper}` : `>= ${lower}`}`;
  }
  return `\`${printRow({ ...form, lower, upper, origin }, columns)}\``;
}

function describe({ value, restriction, limit }: BigM, columns: readonly Column[]): string {
  const row = printLimit(restriction.form, restriction.side, limit.value, limit.origin, columns);
  return `M = ${short(value)} for ${row} (${printOrigin(limit.origin)})`;
}

function boundsBehind({ form, side }: BigM["restriction"], columns: readonly Column[]): string {
  const bounds = form.indices.slice(0, MOST_LISTED_BOUNDS).map((index, k) => {
    const { name, lower, upper, lowerFrom, upperFrom, origin } = columns[index];
    const isUpper = side * form.coefficients[k] > 0;
    const from = isUpper ? upperFrom : lowerFrom;
    const place = from ? `implied by ${printOrigin(from)}` : `declared on ${printOrigin(origin)}`;
    return `${name} ${isUpper ? `<= ${short(upper)}` : `>= ${short(lower)}`} (${place})`;
  });
  const more = form.indices.length - bounds.length;
  return bounds.join(", ") + (more > 0 ? ` and ${more} more` : "");
}

function sourceOf(restriction: BigM["restriction"], columns: readonly Column[]): string {
  switch (restriction.source) {
    case "bounds":
      return `the bounds ${boundsBehind(restriction, columns)}`;
    case "shared row":
      return "a constraint on the same expression";
    case "disjuncts":
      return "the bounds that hold under each of the other disjuncts";
    case "lp":
      return "an LP over the constraints and each of the other disjuncts";
  }
}

function explanation(bigM: BigM, columns: readonly Column[]): Diagnostic {
  const { restriction, limit } = bigM;
  const { form, side, ceiling } = restriction;
  const always = printLimit(form, side, ceiling, limit.origin, columns);
  const message = `${describe(bigM, columns)}: ${always} follows from ${sourceOf(restriction, columns)}`;
  return note("big-m", message, limit.origin.span);
}

function leakWarning(bigM: BigM, columns: readonly Column[]): Diagnostic {
  const slip = Number((bigM.value * INTEGRALITY_TOLERANCE).toPrecision(2));
  const remedy = isHuge(bigM) ? "" : ", or widen the gap that this crosses (see --margin)";
  return warning(
    "big-m-leak",
    `${describe(bigM, columns)} is so large that it can leak: a solver that takes ` +
      `${INTEGRALITY_TOLERANCE} for 0 may miss the row by ${slip}`,
    bigM.limit.origin.span,
    `tighten the bounds of its variables${remedy}; this M comes from ${sourceOf(bigM.restriction, columns)}`,
  );
}
