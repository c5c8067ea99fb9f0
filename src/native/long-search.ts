// Most searches end within a few nodes for each choice, and should pay for nothing else. One that
// does not starts again, with its best point and with the dearer means that suit the program.
import { FormTable } from "../dnf/forms.js";
import type { Disjunct, DisjunctiveProgram } from "../dnf/program.js";
import { splitsSpace, type NativeOptions } from "./options.js";

const SHORT_SEARCH = 50;
const NODES_PER_CHOICE = 6;
/** The pieces of wider index sets are so alike that their history tells less than their distance. */
const MOST_DISJUNCTS_FOR_HISTORY = 3.5;
/** The hull pays where each disjunction is about a few columns of its own. */
const MOST_COPIES_PER_COLUMN = 8;
const MOST_LIFTED_ENTRIES = 500_000;

export interface LongSearch {
  readonly history: boolean;
  readonly secants: boolean;
  readonly hull: boolean;
}

/** How many nodes the first search may take. */
export function shortSearchLimit({ disjunctions, columns }: DisjunctiveProgram): number {
  const choices = disjunctions.length + columns.filter(({ integer }) => integer).length;
  return SHORT_SEARCH + NODES_PER_CHOICE * choices;
}

/** Undefined if a second search could do nothing that the first does not. */
export function planLongSearch(
  program: DisjunctiveProgram,
  options: NativeOptions,
): LongSearch | undefined {
  const { disjunctions, columns, curves } = program;
  if (curves.length > 0) return undefined;
  const disjunctCount = disjunctions.reduce((count, { disjuncts }) => count + disjuncts.length, 0);
  const isNarrow = disjunctCount <= MOST_DISJUNCTS_FOR_HISTORY * disjunctions.length;
  const hasIntegers = columns.some(({ integer }) => integer);
  const isAutomatic = options.relax === "auto";
  const pairCount = isAutomatic ? countPairsOfFaces(program) : 0;
  const hull = isAutomatic && pairCount < disjunctions.length && suitsHull(program);
  const history = !splitsSpace(options) && (isNarrow || hasIntegers || hull);
  return history || hull || pairCount > 0
    ? { history, hull, secants: pairCount > 0 && !hull }
    : undefined;
}

function countPairsOfFaces(program: DisjunctiveProgram): number {
  const pairs = program.disjunctions.filter(({ disjuncts }) => disjuncts.length === 2);
  if (pairs.length === 0) return 0;
  const table = new FormTable(program);
  const isFace = (rows: Disjunct): boolean => rows.length === 1 && table.isFace(rows[0]);
  return pairs.filter(({ disjuncts }) => disjuncts.every(isFace)).length;
}

function suitsHull({ objective, disjunctions, columns }: DisjunctiveProgram): boolean {
  if (objective.indices.length === 0) return false;
  let copies = 0;
  let entries = 0;
  for (const { disjuncts } of disjunctions) {
    const indices = disjuncts.flatMap((rows) => rows.flatMap((row) => row.indices));
    copies += disjuncts.length * new Set(indices).size;
    entries += disjuncts.length * indices.length;
    if (copies > MOST_COPIES_PER_COLUMN * columns.length || entries > MOST_LIFTED_ENTRIES)
      return false;
  }
  return true;
}
