import { lengthOf } from "../../convex/vector.js";
import type { Declaration } from "../model.js";
import { ITEM_SIZE } from "./budget.js";
import { counted } from "./fault.js";
import type { Ground } from "./ground.js";
import { asClosed } from "./logic.js";
import { isMember } from "./membership.js";
import { isFiniteSet, rankOf, sizeOf } from "./sets.js";
import {
  asCount,
  isArray,
  isNumbers,
  isSet,
  mismatch,
  type SetValue,
  type Value,
} from "./value.js";

const MAX_VARIABLES = 1_000_000;
const DOMAIN_STEPS = 20;
/** An integer's bound of 0.1 * 30 is 3. */
const BOUND_ROUNDING = 1e-9;

export type Dimension = Declaration["dimensions"][number];

export function asDimension(value: Value): Dimension {
  if (typeof value === "number") return { start: 1, length: asCount(value) };
  if (isSet(value) && value.kind === "range") return { start: value.from, length: sizeOf(value) };
  if (isSet(value) && value.kind === "listed") {
    const [start] = value.members;
    const isRange =
      typeof start === "number" &&
      value.members.every((member, k) => member === Math.round(start) + k);
    if (isRange) return { start, length: value.members.length };
  }
  return mismatch("a count or a range such as `0..n`", value);
}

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
      const exact = integer && rankOf(set) === 0 && upper - lower + 1 === entries.length;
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
function fits(set: SetValue, dimensions: readonly Dimension[]): boolean {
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

function narrowed(domain: Domain, type: "integer" | "binary" | undefined): Domain {
  let { lower, upper } = domain;
  const integer = domain.integer || type !== undefined;
  if (type === "binary") [lower, upper] = [Math.max(lower, 0), Math.min(upper, 1)];
  if (integer) {
    [lower, upper] = [Math.ceil(lower - BOUND_ROUNDING) + 0, Math.floor(upper + BOUND_ROUNDING)];
  }
  if (lower <= upper && lower < Infinity && upper > -Infinity) {
    return { lower, upper, integer, exact: domain.exact };
  }
  // No bounds can describe an empty domain, so it is left to a constraint.
  return narrowed({ ...UNKNOWN, integer }, type);
}

/** Bounds and integrality go on the variables; what else the set says becomes a constraint. */
export function declareVariable(
  ground: Ground,
  name: string,
  dimensions: readonly Dimension[],
  type: "integer" | "binary" | undefined,
  set: SetValue | undefined,
): Value {
  const count = dimensions.reduce((entries, { length }) => entries * Math.max(1, length), 1);
  if (ground.variableCount + count > MAX_VARIABLES) {
    ground.budget.giveUp(`it would pass the limit of ${counted(MAX_VARIABLES, "variable")}`);
  }
  ground.declarations.push({ name, dimensions, first: ground.variableCount });

  const positions = dimensions.map(() => 0);
  const isFitting = !set || fits(set, dimensions);
  const domainHere = (): Domain => {
    ground.budget.spend(set ? stepsOfDomain(set) : 0);
    return narrowed(!set ? FREE : isFitting ? domainOf(set, positions) : UNKNOWN, type);
  };
  const common = !set || rankOf(set) === 0 ? domainHere() : undefined;
  let exact = isFitting;
  const declare = (level: number, prefix: string): Value => {
    if (level === dimensions.length) {
      const domain = common ?? domainHere();
      exact &&= domain.exact;
      const fullName = level === 0 ? name : `${prefix}]`;
      return ground.variable(fullName, domain.lower, domain.upper, domain.integer);
    }
    const { start, length } = dimensions[level];
    const stem = prefix + (level === 0 ? "[" : ",");
    ground.budget.grow(ITEM_SIZE);
    const entries = new Array<Value>(length);
    for (let position = 0; position < length; position++) {
      positions[level] = position;
      entries[position] = declare(level + 1, stem + (start + position));
    }
    return start === 1 ? entries : Object.assign(entries, { start });
  };
  const value = declare(0, name);
  if (set && !exact) ground.require(asClosed(isMember(ground, value, set)));
  return value;
}

export function holdsOnlyIntegers(set: SetValue): boolean {
  if (set.kind === "power") return holdsOnlyIntegers(set.base);
  return isFiniteSet(set) && (set.kind === "range" || set.members.every(Number.isInteger));
}
