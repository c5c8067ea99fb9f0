// The constraints of a conflict, or those that a point violates, by label and with their keys.
import { indicesText, keyText } from "../model/keys.js";
import { groupedBy } from "../solve/grouping.js";
import type { Breach } from "../solve/point/verdict.js";
import { lineText, positionAt } from "../syntax/source.js";
import { formatCount, formatRoughly } from "../results/numbers.js";
import { indent } from "./table.js";
import { visible } from "./width.js";

const MOST_LINES = 20;

const byAmount = ({ amount }: Breach): string =>
  amount === undefined || !Number.isFinite(amount) ? "" : `by ${formatRoughly(amount)}`;

/** `f = "Oslo", w = 1, 2, 3`: rounds that differ in their last index alone share a line. */
function keyLines(culprits: readonly Breach[]): string[] {
  const split = culprits.map((culprit) => {
    const entries = Object.entries(culprit.origin.indices ?? {});
    return { culprit, leading: indicesText(Object.fromEntries(entries.slice(0, -1))), entries };
  });
  const groups = groupedBy(split, (each) => (byAmount(each.culprit) ? each : each.leading));
  return groups.map(([{ culprit }, ...others]) => {
    const more = others.flatMap(({ entries }) => entries.slice(-1).map(([, key]) => keyText(key)));
    const keys = [indicesText(culprit.origin.indices ?? {}), ...more];
    return [...keys, byAmount(culprit)].filter(Boolean).join(", ");
  });
}

function cutShort(lines: readonly string[]): readonly string[] {
  if (lines.length <= MOST_LINES) return lines;
  return [...lines.slice(0, MOST_LINES), `… and ${formatCount(lines.length - MOST_LINES)} more`];
}

/** The culprits come from one statement, and are all bounds or all constraints. */
function statementLines(culprits: readonly Breach[]): readonly string[] {
  const [{ origin, bound }] = culprits;
  const { span, label } = origin;
  const { line } = positionAt(span.source, span.start);
  const place = `${span.source.name}:${line}: `;
  const noted = (text: string, remark: string): string => (remark ? `${text}  (${remark})` : text);
  if (bound) return cutShort(culprits.map((each) => noted(place + each.bound, byAmount(each))));
  const text = lineText(span.source, line).trim();
  const title =
    place + (label === undefined || text.includes(`${label}:`) ? text : `${label}: ${text}`);
  const keys = keyLines(culprits);
  return keys.length === 1 ? [noted(title, keys[0])] : [title, ...cutShort(keys).map(indent)];
}

export function culpritLines(culprits: readonly Breach[]): string[] {
  return groupedBy(culprits, ({ origin, bound }) => (bound ? true : (origin.label ?? origin.span)))
    .flatMap((ofLabel) => groupedBy(ofLabel, ({ origin }) => origin.span))
    .flatMap(statementLines)
    .map((line) => indent(visible(line)));
}
