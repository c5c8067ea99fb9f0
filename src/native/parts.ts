import type { Part, Setting } from "./part.js";
import { CurvesPart } from "./curves/part.js";
import { newtonFinish } from "./newton-finish.js";
import { splitsSpace } from "./options.js";
import { disjunctProbing } from "./pruning/probing.js";

/** The parts that the options and the program call for, in the order in which they are asked. */
export function chooseParts(setting: Setting): Part[] {
  const parts: Part[] = [];
  if (setting.options.branch === "space") parts.push(disjunctProbing(setting));
  if (setting.program.disjunctions.length > 0) {
    parts.push(newtonFinish(setting, splitsSpace(setting.options)));
  }
  if (setting.program.curves.length > 0) parts.push(new CurvesPart(setting));
  return parts;
}
