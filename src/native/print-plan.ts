import { FormTable } from "../dnf/forms.js";
import { printOrigin, printRow } from "../dnf/print.js";
import type { Column, Disjunction, DisjunctiveProgram } from "../dnf/program.js";
import { DEFAULT_TOLERANCE } from "../numerics/tolerances.js";
import { searchedParts } from "../presolve/solve.js";
import { namesOfMeans, type Means } from "./core/means.js";
import { isLeftToSolver, splitsSpace, type NativeOptions } from "./options.js";
import { planFor } from "./plan.js";

/** What the native solver has decided to run, and what it will branch on. */
export function printNativePlan(
  program: DisjunctiveProgram,
  options: NativeOptions,
  presolves: boolean,
): string {
  const { columns, disjunctions, curves } = program;
  const table = new FormTable(program);
  const cut = columns.filter(({ integer }) => integer || splitsSpace(options));
  const sections: [string, string[]][] = [
    ["Method", Object.entries(options).map(([part, value]) => `--${flagOf(part)} ${value}`)],
    [
      "Search",
      presolves && isLeftToSolver(options)
        ? printPresolved(program, options)
        : printDecision(program, options),
    ],
    ["Relaxation", [`${columns.length} columns, ${table.sharedFormCount} shared rows`]],
    ["Index sets", disjunctions.map((each, d) => printIndexSet(each, d, table, columns))],
    ["Ranges to split", cut.map(printRange)],
    [
      "Curves",
      curves.map(({ column, hypograph, origin }) => {
        const treatment = hypograph ? "split in space and index" : "tangent cuts only";
        return `${columns[column].name}: ${treatment}  # ${printOrigin(origin)}`;
      }),
    ],
  ];
  return sections
    .filter(([, lines]) => lines.length > 0)
    .map(([title, lines]) => `# ${title}\n${lines.join("\n")}\n`)
    .join("\n");
}

const MEANS: Record<keyof Means, string> = {
  history: "branching by history",
  secants: "secant cuts",
  hull: "the lifted hull",
  cuts: "cuts on integers",
  heuristics: "heuristics",
  plunging: "best bound with plunging",
};

/** Each component that presolve leaves has a decision of its own. The largest comes last. */
function printPresolved(program: DisjunctiveProgram, options: NativeOptions): string[] {
  const parts = searchedParts(program, DEFAULT_TOLERANCE);
  const largest = parts[parts.length - 1];
  const { columns, rows, disjunctions } = largest;
  const which = parts.length > 1 ? `${parts.length} components, of which the largest has ` : "";
  return [
    `after presolve: ${which}${columns.length} columns, ${rows.length} rows, ${disjunctions.length} index sets`,
    ...printDecision(largest, options),
  ];
}

function printDecision(program: DisjunctiveProgram, options: NativeOptions): string[] {
  const plan = planFor(program, { options });
  const { propagates, faces, diveShare, firstMeans, trialNodes } = plan;
  const percent = (share: number): string => `${Math.round(100 * share)}% of the work`;
  const listed = (means: Means): string =>
    namesOfMeans(means)
      .map((name) => MEANS[name])
      .join(", ");
  const later = diveShare < 1 && trialNodes < Infinity ? plan.laterMeans() : undefined;
  const [sets, all] = [faces?.program, program].map((each) => each?.disjunctions.length);
  return [
    `propagation and learning: ${propagates ? "on" : "off, since a flag has chosen the method"}`,
    plan.schedulesFirst && "first point: a list schedule",
    `dives: ${percent(diveShare)}`,
    `tree: ${percent(1 - diveShare)}${listed(firstMeans) && `, with ${listed(firstMeans)}`}`,
    faces && `kernel for faces: ${sets} of ${all} index sets`,
    later && `restart after ${Math.ceil(trialNodes)} nodes: with ${listed(later)}`,
  ].filter((line) => typeof line === "string");
}

function flagOf(part: string): string {
  return part.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function printIndexSet(
  { disjuncts, origin }: Disjunction,
  index: number,
  table: FormTable,
  columns: readonly Column[],
): string {
  const areFaces = disjuncts.every((rows) => rows.every((row) => table.isFace(row)));
  const kind = areFaces && disjuncts.length > 0 ? "pieces, one of which is active" : "disjuncts";
  const lines = disjuncts.map(
    (rows, k) => `  ${k + 1}: ${rows.map((row) => printRow(row, columns)).join(" and ")}`,
  );
  return [`Q${index + 1}: ${disjuncts.length} ${kind}  # ${printOrigin(origin)}`, ...lines].join(
    "\n",
  );
}

function printRange({ name, integer, lower, upper }: Column): string {
  return `${name}${integer ? " integer" : ""} in [${lower}, ${upper}]`.replaceAll(
    "Infinity",
    "inf",
  );
}
