// Tables that are read by position lose their labels, so those are compared first.
import { folded } from "../model/keys.js";
import { warning, type Diagnostic } from "../syntax/diagnostic.js";
import { located } from "./place.js";
import type { Labels } from "./positional.js";

interface Seen {
  /** As in "the rows of `cost`". */
  readonly subject: string;
  readonly length: number;
  readonly positions: ReadonlyMap<string, number>;
}

export class LabelWatch {
  private readonly seen: Seen[] = [];

  /** A warning if an earlier list of the same length has one of these labels in another place. */
  add(subject: string, labels: Labels): Diagnostic | undefined {
    const { names } = labels;
    const positions = new Map(names.map((name, position) => [folded(name), position]));
    if (positions.size < names.length) return undefined;
    const earlier = this.seen.filter(({ length }) => length === names.length);
    this.seen.push({ subject, length: names.length, positions });
    for (const other of earlier) {
      const moved = names.flatMap((name, k) =>
        (other.positions.get(folded(name)) ?? k) === k ? [] : [k],
      );
      if (moved.length === 0) continue;
      const places = moved
        .slice(0, 2)
        .map(
          (k) =>
            `\`${names[k]}\` is number ${k + 1} here and ${other.positions.get(folded(names[k]))! + 1} there`,
        );
      const message = `${subject} are in another order than ${other.subject}, but are read by position: ${places.join(", and ")}`;
      const hint =
        "declare a set, and give the parameters it as a dimension: `set S` and `param a[S]`";
      return located(
        labels.placeOf(moved[0]),
        warning("labels-disagree", message, undefined, hint),
      );
    }
    return undefined;
  }
}
