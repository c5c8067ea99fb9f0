import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { printComments, type Break, type Cursor } from "./cursor.js";

const { fill, group, indent, line, softline } = builders;

type PrintItem<Item> = (item: Item) => Doc;

/** The items, each with its comma, alternating with the gaps between them. */
export function commaSeparated<Item>(
  cursor: Cursor,
  items: readonly Item[],
  print: PrintItem<Item>,
  lineBreak: Break = { doc: line },
): Doc[] {
  return items.flatMap((item, position) => {
    const printed = print(item);
    if (position === items.length - 1) return [printed];
    const { operator, gap } = cursor.infix(lineBreak);
    return [[printed, operator], gap];
  });
}

/** As many items on each line as fit. */
export function filled<Item>(cursor: Cursor, items: readonly Item[], print: PrintItem<Item>): Doc {
  return fill(commaSeparated(cursor, items, print));
}

/** The content on the line of its brackets, or else indented between them. */
export function bracketed(cursor: Cursor, content: (() => Doc) | undefined, kept = false): Doc {
  const opener = cursor.token();
  const inside = content ? [cursor.gap(softline, kept), content()] : [];
  const comments = printComments(cursor.takeGap().comments);
  const isEmpty = inside.length + comments.length === 0;
  return group([opener, indent([inside, comments]), isEmpty ? "" : softline, cursor.token()]);
}

/** The content between brackets that stay next to it. */
export function hugged(cursor: Cursor, content: () => Doc): Doc {
  return [cursor.token(), content(), cursor.token()];
}
