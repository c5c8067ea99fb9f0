import type { Part, Setting } from "./part.js";
import { CurvesPart } from "./curves/part.js";
import { perspectiveCuts } from "./curves/perspective.js";
import { newtonFinish } from "./newton-finish.js";
import { splitsSpace } from "./options.js";
import { SimplexCells } from "./partition/simplex-cell.js";
import { disjunctProbing } from "./pruning/probing.js";
import { signTests } from "./pruning/signs.js";
import { adaptivePieces } from "./relaxation/adaptive.js";
import { hullWeights } from "./relaxation/hull.js";
import { secantCuts } from "./relaxation/secants.js";
import { surrogateCuts } from "./relaxation/surrogate.js";

/** The parts that the options and the program call for, in the order in which they are asked. */
export function chooseParts(
  setting: Setting,
  deadline?: number,
  lastPart?: (setting: Setting) => Part,
): Part[] {
  // Built first, since it adds forms to the table by which the others size their arrays.
  const curves = setting.program.curves.length > 0 ? new CurvesPart(setting, deadline) : undefined;
  const parts: Part[] = [];
  if (splitsSpace(setting.options)) {
    const simplices = setting.options.cell === "simplex" ? new SimplexCells(setting) : undefined;
    parts.push(signTests(setting, simplices?.slot), ...(simplices ? [simplices] : []));
  }
  if (setting.options.relax === "adaptive") parts.push(adaptivePieces(setting));
  if (setting.options.relax === "surrogate") parts.push(surrogateCuts(setting));
  if (setting.hull) parts.push(hullWeights(setting, setting.hull));
  if (setting.options.branch === "space") parts.push(disjunctProbing(setting));
  if (setting.program.disjunctions.length > 0) {
    parts.push(newtonFinish(setting, splitsSpace(setting.options)));
  }
  if (curves && setting.hull) parts.push(perspectiveCuts(setting, setting.hull));
  if (curves) parts.push(curves);
  if (setting.long?.secants) parts.push(secantCuts(setting));
  if (lastPart) parts.push(lastPart(setting));
  return parts;
}
