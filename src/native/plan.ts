// The one place that decides what runs. A program's shape shifts work between the tree and the
// dives, and says which dearer means may pay. It never switches a propagator or a plugin off.
import { isConvex } from "../convex/function.js";
import { FormTable } from "../dnf/forms.js";
import type { Column, Disjunct, Disjunction, DisjunctiveProgram, Row } from "../dnf/program.js";
import { asConditional } from "../presolve/logic/literals.js";
import { NO_MEANS, type Means } from "./core/means.js";
import { suitsTableau } from "./core/root-lp.js";
import type { SearchSettings } from "./core/settings.js";
import { admits, type Tracer } from "./core/tracer.js";
import { faceSystemOf, isDense, type FaceSystem } from "./faces/system.js";
import { isLeftToSolver, splitsSpace, type NativeOptions } from "./options.js";

export interface Plan {
  /** Whether rows are propagated and clauses learned. A flag of the method asks for that method alone. */
  readonly propagates: boolean;
  /** The part of the program that the kernel for faces searches, ahead of the tree. */
  readonly faces: FaceSystem | undefined;
  /** The share of the work that goes to conflict-driven dives. */
  readonly diveShare: number;
  /** The work that the tree does before the first dive. */
  readonly headStart: number;
  /** Whether a list schedule is tried before all else. */
  readonly schedulesFirst: boolean;
  readonly firstMeans: Means;
  /** Most searches end within this many nodes and this much work, and should pay for nothing else. */
  readonly trialNodes: number;
  readonly trialWork: number;
  /** A tree that has cost less than presolving again would is not given up for that. */
  readonly restartWork: number;
  /** Those with which one that does not starts again; undefined if it had better go on. */
  laterMeans(): Means | undefined;
}

type Circumstances = Pick<
  SearchSettings,
  "options" | "onNode" | "shortSearch" | "diveShare" | "tracer"
>;

const SHORT_SEARCH = 50;
const NODES_PER_CHOICE = 6;
const TRIAL_WORK = 60_000;
const RESTART_WORK = 20_000;
const RESTART_WORK_PER_ROW = 60;
/** Sparse faces get about the work that it takes to set a long search up. */
const FACES_TRIAL_WORK = 20_000;
/** A program with this many integers, and fewer disjunctions, starts with its dearer means. */
const MANY_INTEGERS = 20;
/** With this many orderings, a dive is slow to reach its first leaf. */
const MANY_ORDERINGS = 2000;

export function planFor(program: DisjunctiveProgram, circumstances: Circumstances): Plan {
  const { options, onNode, shortSearch, tracer } = circumstances;
  const propagates = isLeftToSolver(options) && !onNode;
  const census = censusOf(program);
  const { integers, orderings } = census;
  const disjunctions = program.disjunctions.length;
  const laterMeans = (): Means | undefined =>
    dearerMeans(program, options, integers, propagates, tracer);
  const dives = propagates ? divesFor(program, census) : NO_DIVES;
  const diveShare = propagates ? (circumstances.diveShare ?? dives.share) : 0;
  const plan = {
    propagates,
    diveShare,
    headStart: circumstances.diveShare === undefined ? dives.headStart : 0,
    schedulesFirst: propagates && orderings >= MANY_ORDERINGS,
    faces: undefined,
    firstMeans: NO_MEANS,
    trialNodes: onNode
      ? Infinity
      : (shortSearch ?? SHORT_SEARCH + NODES_PER_CHOICE * (disjunctions + integers)),
    trialWork: shortSearch ? Infinity : TRIAL_WORK,
    restartWork: shortSearch ? 0 : RESTART_WORK + RESTART_WORK_PER_ROW * program.rows.length,
    laterMeans,
  };
  // The kernel sees nothing of a product but its bounds, so it could prune little.
  const hasProducts = program.curves.some(({ shape }) => !isConvex(shape));
  const system = propagates && !hasProducts && diveShare < 1 ? faceSystemOf(program) : undefined;
  const faces = system && admits(tracer, "faces") ? system : undefined;
  if (faces && (isDense(faces) || !laterMeans())) return { ...plan, faces, trialNodes: Infinity };
  const nodeWork = faces ? 2 + (faces.sides.length * faces.table.columnCount) / 1500 : Infinity;
  const facesTrial = FACES_TRIAL_WORK / nodeWork;
  if (faces && (shortSearch || facesTrial >= plan.trialNodes))
    return { ...plan, faces, trialNodes: shortSearch ?? facesTrial };
  const isMostlyInteger = propagates && integers >= Math.max(MANY_INTEGERS, disjunctions);
  return isMostlyInteger
    ? { ...plan, firstMeans: laterMeans() ?? NO_MEANS, trialNodes: Infinity }
    : plan;
}

/** In an integer sum, the real columns, if there are any, form a difference. */
type RowKind = "bound" | "difference" | "integer sum" | "real sum";

interface Census {
  readonly integers: number;
  /** Disjunctions with a difference in some disjunct. */
  readonly orderings: number;
  readonly chosen: Record<RowKind, number>;
  readonly shared: Record<RowKind, number>;
}

function censusOf({ columns, rows, disjunctions }: DisjunctiveProgram): Census {
  const chosen = { bound: 0, difference: 0, "integer sum": 0, "real sum": 0 };
  const shared = { ...chosen };
  let orderings = 0;
  for (const { disjuncts } of disjunctions) {
    const before = chosen.difference;
    for (const disjunct of disjuncts) for (const row of disjunct) chosen[kindOf(row, columns)]++;
    if (chosen.difference > before) orderings++;
  }
  for (const row of rows) shared[kindOf(row, columns)]++;
  return { integers: columns.filter(({ integer }) => integer).length, orderings, chosen, shared };
}

/** Any two reals make a difference in some units. */
function kindOf({ indices, coefficients }: Row, columns: readonly Column[]): RowKind {
  let reals = 0;
  let integers = 0;
  let balance = 0;
  for (let k = 0; k < indices.length; k++) {
    const { lower, upper, integer } = columns[indices[k]];
    if (lower === upper) continue;
    balance += coefficients[k];
    if (integer) integers++;
    else if (++reals > 2) return "real sum";
  }
  if (reals + integers < 2) return "bound";
  return integers === 0 || (reals + integers === 2 && balance === 0) ? "difference" : "integer sum";
}

const NO_DIVES = { share: 0, headStart: 0 };
/** Setting the dives up costs tens of milliseconds, so where they seldom win they wait this long. */
const LONG_HEAD_START = 200_000;
const SHORT_HEAD_START = 5000;
/** Dives get no time if more than this share of the rows in disjuncts are sums of reals. */
const MOST_REAL_SUMS = 0.25;
/** So few costs, or sums, beside the orderings leave the LP little to add to propagation. */
const FEW_COSTS = 4;
const FEW_SUMS_PER_ORDERING = 0.1;

/** All the work where an LP could add nothing, and none where only an LP sees through the disjuncts. */
function divesFor({ objective, curves }: DisjunctiveProgram, census: Census): typeof NO_DIVES {
  const { integers, orderings, chosen, shared } = census;
  const chosenRows = Object.values(chosen).reduce((sum, count) => sum + count);
  if (chosenRows + integers === 0 || chosen["real sum"] > MOST_REAL_SUMS * chosenRows)
    return NO_DIVES;
  const realSums = chosen["real sum"] + shared["real sum"] + curves.length;
  const sums = realSums + chosen["integer sum"] + shared["integer sum"];
  const costs = objective.indices.length;
  if (sums === 0 && costs <= 1) return { share: 1, headStart: 0 };
  if (
    orderings > 0 &&
    costs <= FEW_COSTS &&
    sums <= FEW_COSTS + FEW_SUMS_PER_ORDERING * orderings
  ) {
    return { share: 0.95, headStart: 0 };
  }
  if (realSums === 0 && costs <= FEW_COSTS)
    return { share: orderings > 0 ? 0.8 : 0.5, headStart: SHORT_HEAD_START };
  return realSums === 0 || orderings > 0 ? { share: 0.15, headStart: LONG_HEAD_START } : NO_DIVES;
}

/** The pieces of wider index sets are so alike that their history tells less than their distance. */
const MOST_DISJUNCTS_FOR_HISTORY = 3.5;
/** The hull pays where each disjunction is about a few columns of its own. */
const MOST_COPIES_PER_COLUMN = 8;
const MOST_LIFTED_ENTRIES = 500_000;

function dearerMeans(
  program: DisjunctiveProgram,
  options: NativeOptions,
  integers: number,
  isFree: boolean,
  tracer: Tracer | undefined,
): Means | undefined {
  const { disjunctions, curves, objective } = program;
  if (curves.length > 0 && disjunctions.length + integers === 0) return undefined;
  const disjunctCount = disjunctions.reduce((count, { disjuncts }) => count + disjuncts.length, 0);
  const isNarrow = disjunctCount <= MOST_DISJUNCTS_FOR_HISTORY * disjunctions.length;
  const isAutomatic = options.relax === "auto";
  const pairCount = isAutomatic ? countPairsOfFaces(program) : 0;
  const hull =
    isAutomatic &&
    curves.length === 0 &&
    pairCount < disjunctions.length &&
    suitsHull(program) &&
    admits(tracer, "hull");
  const history = !splitsSpace(options) && (isNarrow || integers > 0 || hull);
  if (!history && !hull && pairCount === 0) return undefined;
  const isMip = isFree && integers > 0;
  // A jump costs a tableau many pivots, and a lifted hull a large factorisation.
  const jumps =
    isFree && !hull && curves.length === 0 && !suitsTableau(program.columns.length, program.rows);
  const plunging = (isMip || jumps) && objective.indices.length > 0 && admits(tracer, "plunging");
  return {
    history,
    hull,
    secants: pairCount > 0 && !hull,
    cuts: isMip,
    heuristics: isMip || (isFree && !hull && curves.length === 0 && objective.indices.length > 0),
    plunging,
  };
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
  // The hull of one row under a binary is little more than its big M, which comes as a cut.
  const isBigM = (each: Disjunction): boolean =>
    asConditional(each, columns)?.rows.flat().length === 1;
  if (disjunctions.every(isBigM)) return false;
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
