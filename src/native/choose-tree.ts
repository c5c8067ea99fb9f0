import type { DisjunctiveProgram } from "../dnf/program.js";
import { FaceSearch } from "./faces/search.js";
import { faceSystemOf, type FaceSystem } from "./faces/system.js";
import { planLongSearch, shortSearchLimit } from "./long-search.js";
import { isLeftToSolver } from "./options.js";
import { TreeSearch, type TreeSettings } from "./tree/search.js";
import type { Tree } from "./tree/tree.js";

/** Where rows are fuller than this, cuts and hulls gain less than the cheap nodes of faces do. */
const DENSE_SHARE = 0.6;
/** Elsewhere faces get about the work that it takes to set a long search up. */
const TRIAL_WORK = 20_000;

export interface TreeChoice {
  readonly tree: Tree;
  /** After so many nodes, a long search may take its place. */
  readonly trialNodes: number;
}

/** Every thread makes the same choice from the same settings. */
export function chooseTree(program: DisjunctiveProgram, settings: TreeSettings): TreeChoice {
  const { options, long, onNode, lastPart } = settings;
  const isPlain = isLeftToSolver(options) && !long && !onNode && !lastPart;
  const system = isPlain ? faceSystemOf(program) : undefined;
  if (system && (isDense(system) || !planLongSearch(program, options))) {
    return { tree: new FaceSearch(system, settings), trialNodes: Infinity };
  }
  const shortSearch = shortSearchLimit(program);
  const trialNodes = system ? TRIAL_WORK / nodeWork(system) : 0;
  return system && trialNodes >= shortSearch
    ? { tree: new FaceSearch(system, settings), trialNodes }
    : { tree: new TreeSearch(program, settings), trialNodes: shortSearch };
}

function isDense({ table }: FaceSystem): boolean {
  const { forms, columnCount } = table;
  let filled = 0;
  for (let k = 0; k < forms.length; k++) filled += forms[k].indices.length;
  return filled > DENSE_SHARE * forms.length * columnCount;
}

/** In about microseconds. */
function nodeWork({ table, sides }: FaceSystem): number {
  return 2 + (sides.length * table.columnCount) / 1500;
}
