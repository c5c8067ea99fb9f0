import type { ComparisonOperator } from "../../syntax/ast.js";
import { constantForm, type Affine } from "../affine.js";
import type { Condition } from "../model.js";
import { leafwise, leavesOf } from "./arrays.js";
import { ITEM_SIZE, sizeOfForm } from "./budget.js";
import { refuse } from "./fault.js";
import type { Ground } from "./ground.js";
import { outsideRules } from "./indexed.js";
import { quantify } from "./quantify.js";
import { sum } from "./scalars.js";
import { extremeOver } from "./supremum.js";
import {
  asScalar,
  describe,
  isAtom,
  isArray,
  isForm,
  isLinear,
  isOpen,
  isTruth,
  isTuple,
  mismatch,
  type Continuum,
  type Indexed,
  type OpenCondition,
  type QuantifierName,
  type Scalar,
  type Truth,
  type Value,
} from "./value.js";

type Relation = "<=" | "=";

/** Constants that differ by this share of their size are equal, as 0.1 + 0.2 and 0.3 are. */
const ROUNDING = 1e-13;

function isBinary(ground: Ground, form: Affine): boolean {
  const quantity = ground.soleQuantity(form);
  return (
    quantity?.kind === "variable" && quantity.integer && quantity.lower >= 0 && quantity.upper <= 1
  );
}

export function asTruth(ground: Ground, value: Value): Truth {
  if (isTruth(value)) return value;
  if (isForm(value) && isBinary(ground, value)) return relate(ground, 1, "<=", value);
  const hint = isArray(value)
    ? "write `forall i in I: C` or `exists i in I: C`"
    : "compare it with something; only a `binary` variable is a condition by itself";
  return mismatch("a condition", value, hint);
}

/** A condition that does not depend on a continuous index. */
export function asClosed(truth: Truth): boolean | Condition {
  if (!isOpen(truth)) return truth;
  return outsideRules("a condition on a continuous index can stand only under its quantifier");
}

/** With `keepsRows`, a comparison of numbers that is true stays a row and does not become `true`. */
export function compare(
  ground: Ground,
  left: Value,
  by: ComparisonOperator,
  right: Value,
  keepsRows = false,
): Truth {
  if (by === "!=") return not(ground, compare(ground, left, "=", right));
  if (isArray(left) || isArray(right)) {
    const each = leafwise(ground, [left, right], ([one, other]) =>
      compare(ground, one, by, other, keepsRows),
    );
    return connect(ground, "and", leavesOf(ground, each) as Truth[]);
  }
  const areLinear = isLinear(left) && isLinear(right);
  if (!areLinear && (isTruth(left) || isTruth(right))) {
    mismatch("a number", true, "compare conditions with `<=>`, or count them with `count(C)`");
  }
  if (!areLinear && [left, right].some((side) => typeof side === "string" || isTuple(side))) {
    return compareKeys(ground, left, by, right);
  }
  const first = areLinear ? left : asScalar(left);
  const second = areLinear ? right : asScalar(right);
  const truth = compareScalars(ground, first, by, second);
  return truth === true && keepsRows ? emptyRow(ground, first, by, second) : truth;
}

function emptyRow(ground: Ground, first: Scalar, by: ComparisonOperator, second: Scalar): Truth {
  const constantOf = (side: Scalar): number => (isForm(side) ? side.constant : Number(side));
  const slack = by === "=" ? 0 : Math.abs(constantOf(first) - constantOf(second)) || 0;
  const relation = by === "=" ? by : "<=";
  const row: Condition = {
    kind: "comparison",
    difference: constantForm(-slack),
    relation,
    integral: false,
  };
  ground.budget.grow(ITEM_SIZE + sizeOfForm(0));
  ground.withEmptyRows.add(row);
  return row;
}

function compareScalars(
  ground: Ground,
  first: Scalar,
  by: Exclude<ComparisonOperator, "!=">,
  second: Scalar,
): Truth {
  if (by === "<") return not(ground, relate(ground, second, "<=", first, true));
  if (by === ">") return not(ground, relate(ground, first, "<=", second));
  return by === ">="
    ? relate(ground, second, "<=", first, true)
    : relate(ground, first, by, second);
}

/** A text equals only itself, and tuples are equal part by part. */
function compareKeys(ground: Ground, left: Value, by: ComparisonOperator, right: Value): Truth {
  if (by === "=" && isAtom(left) && isAtom(right)) return left === right;
  if (by === "=" && isTuple(left) && isTuple(right) && left.parts.length === right.parts.length) {
    const parts = left.parts.map((part, k) => compare(ground, part, by, right.parts[k]));
    return connect(ground, "and", parts);
  }
  const hint =
    by === "="
      ? undefined
      : "texts and tuples have no order but that of a set: see `position(m, S)`";
  return refuse("wrong-type", `${describe(left)} cannot be compared with ${describe(right)}`, hint);
}

function relateNumbers(ground: Ground, left: number, relation: Relation, right: number): boolean {
  if (left === right || (relation === "<=" && left < right)) return true;
  if (ground.exact || (Number.isInteger(left) && Number.isInteger(right))) return false;
  return Math.abs(left - right) < ROUNDING * Math.min(Math.abs(left), Math.abs(right));
}

const DIFFERENCE = [1, -1];

function relate(
  ground: Ground,
  left: Scalar,
  relation: Relation,
  right: Scalar,
  reversed = false,
): Truth {
  if (typeof left === "number" && typeof right === "number") {
    return relateNumbers(ground, left, relation, right);
  }
  const difference = sum(ground, [left, right], DIFFERENCE);
  if (typeof difference === "number") {
    if (ground.exact) return relateNumbers(ground, difference, relation, 0);
    const constant = isForm(left) ? left.constant : isForm(right) ? right.constant : 0;
    return relateNumbers(ground, constant + difference, relation, constant);
  }
  if (!isForm(difference)) return openComparison(ground, difference, relation);
  ground.budget.grow(ITEM_SIZE + sizeOfForm(difference.indices.length));
  const integral = ground.isIntegral(difference);
  return reversed
    ? { kind: "comparison", difference, relation, integral, reversed }
    : { kind: "comparison", difference, relation, integral };
}

/**
 * d(t) <= 0 holds for all t when max d <= 0, and for some t when min d <= 0. An equation is two
 * such halves: for `exists`, a continuous d on a convex set takes every value between its extremes.
 */
function openComparison(ground: Ground, difference: Indexed, relation: Relation): OpenCondition {
  const close = (quantifier: QuantifierName, continua: readonly Continuum[]): Truth => {
    const extreme = (sign: 1 | -1): Scalar => extremeOver(ground, difference, sign, continua);
    const below = relate(ground, extreme(quantifier === "forall" ? 1 : -1), "<=", 0);
    if (relation === "<=") return below;
    const above = relate(ground, 0, "<=", extreme(quantifier === "forall" ? -1 : 1));
    return connect(ground, "and", [below, above]);
  };
  return { kind: "open", close, form: { kind: "comparison", difference, relation } };
}

function checkNegatable(ground: Ground, condition: Condition): void {
  if (!ground.existential.has(condition)) return;
  const message = "membership of this `hull` cannot be negated or counted: it has too many facets";
  refuse("negated-hull", message, "describe the set with `polytope(A, b)`");
}

export function not(ground: Ground, truth: Truth): Truth {
  if (typeof truth === "boolean") return !truth;
  if (truth.kind === "not") return truth.part;
  if (truth.kind !== "open") {
    checkNegatable(ground, truth);
    ground.budget.grow(ITEM_SIZE);
    return { kind: "not", part: truth };
  }
  const close: OpenCondition["close"] = (quantifier, continua) =>
    not(ground, truth.close(quantifier === "forall" ? "exists" : "forall", continua));
  return { kind: "open", close, form: { kind: "not", part: truth } };
}

export function connect(ground: Ground, kind: "and" | "or", truths: readonly Truth[]): Truth {
  const decisive = kind === "or";
  if (truths.includes(decisive)) return decisive;
  const undecided = (
    truths.includes(!decisive) ? truths.filter((truth) => truth !== !decisive) : truths
  ) as readonly (Condition | OpenCondition)[];
  if (undecided.length <= 1) return undecided[0] ?? !decisive;
  ground.budget.grow(2 * ITEM_SIZE + undecided.length);
  if (undecided.some(isOpen)) return openConnective(ground, kind, undecided);
  // A copy has no spare capacity, which would be most of the memory of a small condition.
  const parts = undecided.slice() as Condition[];
  const condition = { kind, parts };
  inherit(ground.existential, condition, parts);
  inherit(ground.withEmptyRows, condition, parts);
  return condition;
}

function inherit(marked: Set<Condition>, whole: Condition, parts: readonly Condition[]): void {
  if (marked.size > 0 && parts.some((part) => marked.has(part))) marked.add(whole);
}

/** `forall` passes into an `and`, `exists` into an `or`, and either into a lone open part. */
function openConnective(ground: Ground, kind: "and" | "or", parts: readonly Truth[]): Truth {
  const close = (quantifier: QuantifierName, continua: readonly Continuum[]): Truth => {
    if ((quantifier === "forall") !== (kind === "and") && parts.filter(isOpen).length > 1) {
      outsideRules(
        `under \`${quantifier}\`, only one side of an \`${kind}\` may use a continuous index`,
      );
    }
    const closed = parts.map((part) => quantify(part, quantifier, continua));
    return connect(ground, kind, closed);
  };
  return { kind: "open", close, form: { kind, parts } };
}

export function equivalent(ground: Ground, left: Truth, right: Truth): Truth {
  const both = connect(ground, "and", [left, right]);
  const neither = connect(ground, "and", [not(ground, left), not(ground, right)]);
  return connect(ground, "or", [both, neither]);
}

/** 1 where the condition holds, and 0 where its negation does. */
export function indicatorOf(ground: Ground, value: Value): Scalar {
  if (isForm(value) && isBinary(ground, value)) return value;
  const condition = asClosed(asTruth(ground, value));
  if (typeof condition === "boolean") return Number(condition);
  checkNegatable(ground, condition);
  return ground.indicator(condition);
}
