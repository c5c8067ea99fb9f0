import { FormTable } from "../dnf/forms.js";
import { printOrigin, printRow } from "../dnf/print.js";
import type { Column, Disjunction, DisjunctiveProgram } from "../dnf/program.js";
import { splitsSpace, type NativeOptions } from "./options.js";

/** What the native solver will branch on. */
export function printNativePlan(program: DisjunctiveProgram, options: NativeOptions): string {
  const { columns, disjunctions, curves } = program;
  const table = new FormTable(program);
  const cut = columns.filter(({ integer }) => integer || splitsSpace(options));
  const sections: [string, string[]][] = [
    ["Method", Object.entries(options).map(([part, value]) => `--${flagOf(part)} ${value}`)],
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
