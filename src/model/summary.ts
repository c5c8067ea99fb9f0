// One line about a declared name, for an editor's hover.
import { isConvex } from "../convex/function.js";
import type { Affine } from "./affine.js";
import type { Definition } from "./compile/scope.js";
import { axisOf } from "./ground/axes.js";
import { counted } from "./ground/fault.js";
import { sizeOf } from "./ground/finite-sets.js";
import {
  isArray,
  isForm,
  isSet,
  isTruth,
  keyOf,
  numberText,
  type SetValue,
  type Value,
} from "./ground/value.js";
import { keyText } from "./keys.js";
import type { Quantity, Variable } from "./model.js";

const MOST_SHOWN = 8;

/** Bits for the ways in which an expression may bend; none is affine. */
const [UPWARDS, DOWNWARDS] = [1, 2];
const CURVATURE_NAMES = ["affine", "convex", "concave", "neither convex nor concave"];

function bendOf({ indices, coefficients }: Affine, bends: readonly number[]): number {
  return indices.reduce((bend, index, k) => {
    const isOneWay = bends[index] === UPWARDS || bends[index] === DOWNWARDS;
    return (
      bend | (isOneWay && coefficients[k] < 0 ? (UPWARDS | DOWNWARDS) ^ bends[index] : bends[index])
    );
  }, 0);
}

function bendsOf(quantities: readonly Quantity[]): number[] {
  const bends: number[] = [];
  for (const quantity of quantities) {
    if (quantity.kind === "max") {
      bends.push(quantity.pieces.reduce((bend, piece) => bend | bendOf(piece, bends), UPWARDS));
    } else if (quantity.kind === "curved") {
      const isOfAffine = quantity.arguments.every((argument) => bendOf(argument, bends) === 0);
      bends.push(isOfAffine && isConvex(quantity.shape) ? UPWARDS : UPWARDS | DOWNWARDS);
    } else bends.push(quantity.kind === "variable" ? 0 : UPWARDS | DOWNWARDS);
  }
  return bends;
}

export function summariser(quantities: readonly Quantity[]): (definition: Definition) => string {
  let bends: number[] | undefined;
  return ({ name, kind, value, visibleIn, definedFunction }) => {
    if (definedFunction) {
      return `function ${name}(${definedFunction.parameters.map((each) => each.name).join(", ")})`;
    }
    if (visibleIn) return kind === "let" ? "local to each round of its block" : kind;
    if (value === undefined) return "not known without data";
    if (isSet(value)) return setText(value);

    const leaves: Value[] = isArray(value)
      ? ((value as unknown[]).flat(Infinity) as Value[])
      : [value];
    if (leaves.some((leaf) => isTruth(leaf) || isSet(leaf))) {
      return isArray(value) ? shapeText(value) : "condition";
    }
    const forms = leaves.filter(isForm);
    if (forms.length === 0) {
      return `${shapeText(value)}, constant${leaves.length > MOST_SHOWN ? "" : ` ${valueText(value)}`}`;
    }
    if (kind === "var") {
      const variables = forms.map(({ indices }) => quantities[indices[0]] as Variable);
      return `${shapeText(value)}, ${domainText(variables)}`;
    }
    const known = (bends ??= bendsOf(quantities));
    const bend = forms.reduce((all, form) => all | bendOf(form, known), 0);
    return `${shapeText(value)}, ${CURVATURE_NAMES[bend]}`;
  };
}

function valueText(value: Value): string {
  if (isArray(value)) {
    const keys = value.axis?.index?.keys;
    const entries = value.map(
      (entry, k) => (keys ? `${keyText(keys[k])}: ` : "") + valueText(entry),
    );
    return keys ? `{${entries.join(", ")}}` : `[${entries.join(", ")}]`;
  }
  const key = keyOf(value);
  return typeof key === "number" ? numberText(key) : key === undefined ? "…" : keyText(key);
}

function shapeText(value: Value): string {
  const sizes: string[] = [];
  for (let part = value; isArray(part); part = part[0] ?? 0) {
    const { start, length, index, titles } = axisOf(part);
    if (index) sizes.push(titles?.join(", ") ?? counted(length, "key"));
    else sizes.push(start === 1 ? String(length) : `${start}..${start + length - 1}`);
    const lengths = new Set(part.map((entry) => (isArray(entry) ? entry.length : -1)));
    if (lengths.size > 1) return `ragged array [${sizes.join(", ")}, …]`;
  }
  if (sizes.length === 0) return typeof value === "string" ? "text" : "scalar";
  return `${["vector", "matrix"][sizes.length - 1] ?? "array"} [${sizes.join(", ")}]`;
}

function domainText(variables: readonly Variable[]): string {
  const lower = variables.reduce((least, each) => Math.min(least, each.lower), Infinity);
  const upper = variables.reduce((most, each) => Math.max(most, each.upper), -Infinity);
  const type = variables.every((each) => each.integer) ? "integer" : "real";
  if (lower === -Infinity && upper === Infinity) return `${type}, free`;
  if (type === "integer" && lower === 0 && upper === 1) return "binary";
  return `${type}, in ${valueText([lower, upper])}`;
}

function setText(set: SetValue): string {
  switch (set.kind) {
    case "range":
      return `range ${numberText(set.from)}..${numberText(set.to)}`;
    case "listed":
    case "cross":
      return `finite set of ${counted(sizeOf(set), "member")}`;
    case "bounds":
      return isArray(set.lower)
        ? `box, ${shapeText(set.lower)}`
        : `interval ${valueText([set.lower, set.upper])}`;
    case "power":
      return `vectors of ${counted(set.length, "entry", "entries")} in the ${setText(set.base)}`;
    default:
      return set.kind;
  }
}
