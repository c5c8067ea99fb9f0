import { eastAsianWidth } from "get-east-asian-width";
import { printable } from "./colours.js";

const TAB = "    ";

/** For one line. Marks that reorder text or break a line would move it out of its column. */
export function visible(text: string): string {
  const disruptive = /[\n\p{Bidi_Control}\p{Zl}\p{Zp}\p{Cs}]/gu;
  return printable(text).replace(disruptive, "\uFFFD").replaceAll("\t", TAB);
}

/** In the columns of a terminal. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const spacing = [...text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, "")];
  return spacing.reduce((width, character) => width + eastAsianWidth(character.codePointAt(0)!), 0);
}
