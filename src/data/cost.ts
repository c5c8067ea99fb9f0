import type { Budget } from "../model/ground/budget.js";
import type { SourceFile } from "../syntax/source.js";

/** The steps that reading takes for any character, and in addition for those that part the data. */
export type Prices = readonly (readonly [characters: string, steps: number])[];

const STEPS_PER_CHARACTER = 2;

/** Refuses a file that is too large from a count of its characters, before anything is built. */
export function payForData(budget: Budget, source: SourceFile, prices: Prices): void {
  const byCode = new Uint16Array(2 ** 16);
  for (const [characters, steps] of prices) {
    for (const character of characters) byCode[character.charCodeAt(0)] = steps;
  }
  const { text } = source;
  let steps = STEPS_PER_CHARACTER * text.length;
  for (let at = 0; at < text.length; at++) steps += byCode[text.charCodeAt(at)];
  budget.read(source, steps, "leave out the data that the model does not use");
}
