import { lengthOf } from "../../convex/vector.js";
import { atomsOf, keyText, type Key } from "../keys.js";
import { alignedWith, isPlain, keyOn, withAxis } from "./axes.js";
import { ITEM_SIZE } from "./budget.js";
import { counted } from "./fault.js";
import type { Ground } from "./ground.js";
import { shapeOf, type Layout } from "./layout.js";
import { asClosed } from "./logic.js";
import { isMember } from "./membership.js";
import { rankOf } from "./sets.js";
import { isArray, isNumbers, type Axis, type SetValue, type Value } from "./value.js";

const MAX_VARIABLES = 1_000_000;
const DOMAIN_STEPS = 20;
/** An integer's bound of 0.1 * 30 is 3. */
const BOUND_ROUNDING = 1e-9;

type VariableType = "integer" | "binary" | undefined;

/** What a set says about one entry of a variable in it. */
interface Domain {
  readonly lower: number;
  readonly upper: number;
  readonly integer: boolean;
  /** Whether that is all it says. */
  readonly exact: boolean;
}

const FREE: Domain = { lower: -Infinity, upper: Infinity, integer: false, exact: true };
const UNKNOWN: Domain = { ...FREE, exact: false };

function spanning(values: readonly Value[]): Domain {
  if (!isNumbers(values)) return UNKNOWN;
  const lower = values.reduce((least, value) => Math.min(least, value), Infinity);
  const upper = values.reduce((most, value) => Math.max(most, value), -Infinity);
  return { ...UNKNOWN, lower, upper };
}

function around(centre: number, reach: number): Domain {
  return spanning([centre - reach, centre + reach]);
}

/** The entry at the last of the positions, counted from zero, or undefined if there is none. */
function entryOf(value: Value, positions: readonly number[], rank: number): Value | undefined {
  return positions
    .slice(positions.length - rank)
    .reduce<Value | undefined>((part, k) => (part && isArray(part) ? part[k] : undefined), value);
}

function domainOf(set: SetValue, positions: readonly number[]): Domain {
  const axis = positions[positions.length - 1];
  switch (set.kind) {
    case "range":
      return { lower: set.from, upper: set.to, integer: true, exact: true };
    case "listed": {
      const entries = set.members.map((each) => entryOf(each, positions, rankOf(set)) ?? false);
      const integer = entries.every(Number.isInteger);
      const { lower, upper } = spanning(entries);
      const isGapless = entries.every(Number.isSafeInteger) && upper - lower + 1 === entries.length;
      const exact = isGapless && rankOf(set) === 0;
      return { lower, upper, integer, exact };
    }
    case "bounds": {
      const [lower, upper] = [set.lower, set.upper].map((end) =>
        entryOf(end, positions, rankOf(set)),
      );
      const isConstant = typeof lower === "number" && typeof upper === "number";
      return isConstant ? { ...FREE, lower, upper } : UNKNOWN;
    }
    case "power":
      return domainOf(set.base, positions);
    case "simplex":
      return spanning([0, 1]);
    case "hull":
      return spanning(set.points.map((point) => point[axis]));
    case "ball":
      return around(set.centre[axis], set.radius);
    case "ellipsoid":
      return around(set.centre[axis], lengthOf(set.matrix[axis] ?? []));
    case "cross":
    case "polytope":
    case "moving":
      return UNKNOWN;
  }
}

function stepsOfDomain(set: SetValue): number {
  if (set.kind === "power") return stepsOfDomain(set.base);
  if (set.kind === "listed") return DOMAIN_STEPS + 4 * set.members.length;
  if (set.kind === "hull") return DOMAIN_STEPS + 2 * set.points.length;
  return DOMAIN_STEPS + (set.kind === "ellipsoid" ? set.matrix[0].length : 0);
}

/** Whether the set's members have the shape of the variable's last dimensions. */
function fits(set: SetValue, dimensions: readonly Axis[]): boolean {
  const rank = rankOf(set);
  if (rank === 0) return true;
  if (rank > dimensions.length) return false;
  const own = dimensions.slice(-rank);
  if (set.kind === "power") return set.length === own[0].length && fits(set.base, own);
  const hasShape = (value: Value, level: number): boolean =>
    isArray(value)
      ? value.length === own[level]?.length && value.every((entry) => hasShape(entry, level + 1))
      : level === rank;
  return set.kind !== "bounds" || hasShape(set.lower, 0);
}

function narrowed(domain: Domain, type: VariableType, rounding: number): Domain {
  let { lower, upper } = domain;
  const integer = domain.integer || type !== undefined;
  if (type === "binary") [lower, upper] = [Math.max(lower, 0), Math.min(upper, 1)];
  if (integer) {
    [lower, upper] = [Math.ceil(lower - rounding) + 0, Math.floor(upper + rounding)];
  }
  if (lower <= upper && lower < Infinity && upper > -Infinity) {
    return { lower, upper, integer, exact: domain.exact };
  }
  // No bounds can describe an empty domain, so it is left to a constraint.
  return narrowed({ ...UNKNOWN, integer }, type, rounding);
}

/** The same set, with the entries of its arrays in the order of the variable's last dimensions. */
function inOrderOf(axes: readonly Axis[], set: SetValue): SetValue {
  const rank = rankOf(set);
  if (rank === 0 || rank > axes.length) return set;
  const ordered = (value: Value, level = axes.length - rank): Value =>
    isArray(value) && level < axes.length
      ? alignedWith(axes[level], value).map((part) => ordered(part, level + 1))
      : value;
  if (set.kind === "listed") return { ...set, members: set.members.map((each) => ordered(each)) };
  return set.kind === "bounds"
    ? { ...set, lower: ordered(set.lower), upper: ordered(set.upper) }
    : set;
}

function subscriptText(key: Key): string | number {
  return typeof key === "number" ? key : atomsOf(key).map(keyText).join();
}

/** Enters a `var` name, whose variables are to be made next. */
export function openDeclaration(ground: Ground, name: string, layout: Layout | undefined): void {
  if (ground.variableCount + (layout?.extent ?? 1) > MAX_VARIABLES) {
    ground.budget.giveUp(`it would pass the limit of ${counted(MAX_VARIABLES, "variable")}`);
  }
  ground.declarations.push({ name, ...shapeOf(layout), first: ground.variableCount });
}

/**
 * Bounds and integrality go on the variables; what else the set says becomes a constraint.
 * `outer` has the subscripts that come before those of `layout`.
 */
export function declareVariables(
  ground: Ground,
  name: string,
  outer: readonly Key[],
  layout: Layout | undefined,
  type: VariableType,
  given: SetValue | undefined,
): Value {
  const axes = layout?.axes ?? [];
  const set = given && axes.some(({ isByKey }) => isByKey) ? inOrderOf(axes, given) : given;
  const positions: number[] = [];
  const isFitting = !set || fits(set, axes);
  const domainHere = (): Domain => {
    ground.budget.spend(set ? stepsOfDomain(set) : 0);
    const domain = !set ? FREE : isFitting ? domainOf(set, positions) : UNKNOWN;
    return narrowed(domain, type, ground.exact ? 0 : BOUND_ROUNDING);
  };
  const common = !set || rankOf(set) === 0 ? domainHere() : undefined;
  let exact = isFitting;
  const declare = (part: Layout | undefined, level: number, prefix: string): Value => {
    if (!part) {
      const domain = common ?? domainHere();
      exact &&= domain.exact;
      const fullName = level + outer.length === 0 ? name : `${prefix}]`;
      return ground.variable(fullName, domain.lower, domain.upper, domain.integer);
    }
    const { axis } = part;
    const stem = prefix + (level + outer.length === 0 ? "[" : ",");
    ground.budget.grow(ITEM_SIZE);
    const entries = new Array<Value>(axis.length);
    for (let position = 0; position < axis.length; position++) {
      positions[level] = position;
      entries[position] = declare(
        part.partAt(position),
        level + 1,
        stem + subscriptText(keyOn(axis, position)),
      );
    }
    return withAxis(entries, isPlain(axis) ? undefined : axis);
  };
  const value = declare(
    layout,
    0,
    outer.length > 0 ? `${name}[${outer.map(subscriptText).join()}` : name,
  );
  if (given && !exact) ground.require(asClosed(isMember(ground, value, given)));
  return value;
}

export function holdsOnlyIntegers(set: SetValue): boolean {
  if (set.kind === "power") return holdsOnlyIntegers(set.base);
  return set.kind === "range" || (set.kind === "listed" && set.members.every(Number.isInteger));
}
