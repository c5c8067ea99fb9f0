import { addScaled, shift, type Affine } from "../model/affine.js";
import type { Comparison, Condition, Maximum, Model, Origin } from "../model/model.js";
import { fail } from "../syntax/diagnostic.js";
import { rowOf, type ColumnTable, type Side } from "./columns.js";
import {
  allOf,
  ALWAYS,
  never,
  ofRow,
  type Conjunction,
  type DisjunctionBuilder,
} from "./conjunction.js";
import type { Domains } from "./domains.js";
import { countUses } from "./uses.js";

/** A shared maximum is still written out at each use while uses × pieces is at most this. */
const MOST_REPEATED_PIECES = 6;
const DEEPEST_EXPANSION = 16;
/** Writing a maximum out repeats the terms beside it. Past so many in all, it gets a column. */
const MOST_REPEATED_COEFFICIENTS = 1_000_000;
/** A shared condition is copied at each use, which can square the size of a model. */
const MAX_COPIES = 3_000_000;
/** What is left of `0.1 + 0.2 <= 0.3` once the variables have cancelled. */
const CONSTANT_TOLERANCE = 1e-9;

/** Turns conditions into regular form, pushing negations down to the comparisons. */
export class ConditionLowering {
  /** The first place where a strict comparison of reals took the margin. */
  marginUsedAt: Origin | undefined;
  private copies = 0;
  private repeatedCoefficients = 0;
  private readonly uses: Int32Array;
  private readonly lowered = new Map<Condition, Conjunction>();
  private readonly loweredNegations = new Map<Condition, Conjunction>();

  constructor(
    private readonly model: Model,
    private readonly table: ColumnTable,
    private readonly builder: DisjunctionBuilder,
    private readonly domains: Domains,
  ) {
    this.uses = countUses(model, table.leadingVariables);
  }

  /** Works from a stack of its own, since a long `xor` chain nests deeper than calls can. */
  lower(root: Condition, holds: boolean, origin: Origin): Conjunction {
    const stack = [{ condition: root, holds }];
    while (stack.length > 0) {
      const { condition, holds } = stack[stack.length - 1];
      const done = this.results(holds);
      if (done.has(condition)) {
        stack.pop();
      } else if (condition.kind === "comparison") {
        done.set(condition, this.comparison(condition, holds, origin));
      } else {
        const parts = condition.kind === "not" ? [condition.part] : condition.parts;
        const partsHold = condition.kind === "not" ? !holds : holds;
        const results = this.results(partsHold);
        const missing = parts.filter((part) => !results.has(part)).reverse();
        for (const part of missing) stack.push({ condition: part, holds: partsHold });
        if (missing.length > 0) continue;
        const lowered = parts.map((part) => results.get(part)!);
        const isConjunction = (condition.kind === "and") === holds;
        for (const part of lowered) this.copy(lengthOf(part, !isConjunction), origin);
        done.set(condition, isConjunction ? allOf(lowered) : this.builder.anyOf(lowered, origin));
      }
    }
    const result = this.results(holds).get(root)!;
    this.copy(lengthOf(result, false), origin);
    return result;
  }

  private copy(count: number, { span }: Origin): void {
    this.copies += count;
    if (this.copies <= MAX_COPIES) return;
    const limit = `${MAX_COPIES.toLocaleString("en-US")} comparisons in conditions`;
    const message = `the model is too large: writing it out would pass the limit of ${limit}`;
    const hint =
      "for a condition C that is used many times, write `b => C` once and use the binary b";
    fail("model-too-large", message, span, hint);
  }

  private results(holds: boolean): Map<Condition, Conjunction> {
    return holds ? this.lowered : this.loweredNegations;
  }

  private comparison(comparison: Comparison, holds: boolean, origin: Origin): Conjunction {
    const body = holds ? this.weak(comparison, origin) : this.strict(comparison, origin);
    const domain = this.domains.rowsFor(comparison.difference);
    return domain.length === 0 ? body : allOf([{ rows: domain, disjunctions: [] }, body]);
  }

  private weak({ difference, relation }: Comparison, origin: Origin): Conjunction {
    if (relation === "<=") return this.bound(difference, 1, origin);
    if (difference.indices.length > 0 && this.maximumToExpand(difference) < 0) {
      return ofRow(rowOf(this.table.translate(difference, "both"), "both", origin));
    }
    return allOf([this.bound(difference, 1, origin), this.bound(difference, -1, origin)]);
  }

  private strict({ difference, relation, integral }: Comparison, origin: Origin): Conjunction {
    if (!integral) this.marginUsedAt ??= origin;
    const gap = integral ? 1 : this.model.margin;
    const above = this.bound(shift(difference, -gap), -1, origin);
    if (relation === "<=") return above;
    return this.builder.anyOf([this.bound(shift(difference, gap), 1, origin), above], origin);
  }

  /**
   * `form <= 0` or `form >= 0`. With r + c·max(p) and c > 0, the first holds when it does for every
   * piece, and the second when it does for some piece; neither needs a column.
   */
  private bound(form: Affine, side: Side, origin: Origin, depth = 0, unit = 1): Conjunction {
    if (form.indices.length === 0) {
      return side * form.constant <= CONSTANT_TOLERANCE * unit ? ALWAYS : never(origin);
    }
    const position = depth < DEEPEST_EXPANSION ? this.maximumToExpand(form) : -1;
    if (position < 0) return ofRow(rowOf(this.table.translate(form, side), side, origin));

    const { pieces } = this.model.quantities[form.indices[position]] as Maximum;
    const factor = form.coefficients[position];
    const rest = {
      indices: form.indices.toSpliced(position, 1),
      coefficients: form.coefficients.toSpliced(position, 1),
      constant: form.constant,
    };
    this.repeatedCoefficients += pieces.length * rest.indices.length;
    const parts = pieces.map((piece) => {
      // Only what cancellation leaves is forgiven, so a row's units do not decide it.
      const size = Math.min(
        1,
        Math.max(Math.abs(factor * piece.constant), Math.abs(rest.constant)),
      );
      return this.bound(addScaled(rest, piece, factor), side, origin, depth + 1, size);
    });
    return side * factor > 0 ? allOf(parts) : this.builder.anyOf(parts, origin);
  }

  /** The position of the form's only maximum, if writing it out is cheaper than a column; or −1. */
  private maximumToExpand(form: Affine): number {
    const { indices } = form;
    let position = -1;
    for (let k = indices.length - 1; k >= 0 && indices[k] >= this.table.leadingVariables; k--) {
      if (!this.isMaximum(indices[k])) continue;
      if (position >= 0) return -1;
      position = k;
    }
    if (position < 0) return -1;
    const { pieces } = this.model.quantities[indices[position]] as Maximum;
    const repeated = this.repeatedCoefficients + pieces.length * (indices.length - 1);
    if (repeated > MOST_REPEATED_COEFFICIENTS) return -1;
    if (this.uses[indices[position]] === 1) return position;
    const isSmall =
      this.uses[indices[position]] * pieces.length <= MOST_REPEATED_PIECES &&
      pieces.every((piece) => !piece.indices.some((index) => this.isMaximum(index)));
    return isSmall ? position : -1;
  }

  private isMaximum(index: number): boolean {
    return this.model.quantities[index].kind === "max";
  }
}

/** How many items go into the enclosing condition. An `or` takes over the disjuncts too. */
function lengthOf({ rows, disjunctions }: Conjunction, withDisjuncts: boolean): number {
  const length = rows.length + disjunctions.length;
  if (!withDisjuncts) return length;
  return disjunctions.reduce((total, { disjuncts }) => total + disjuncts.length, length);
}
