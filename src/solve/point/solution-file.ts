// The solution files that MILP solvers write for an exported model.
import { fail } from "../../syntax/diagnostic.js";
import type { SourceFile } from "../../syntax/source.js";

/** A column goes by its name, or by its position from 0 in a file that has no names. */
export interface ColumnValue {
  readonly column: string | number;
  readonly value: number;
}

export interface SolutionFile {
  readonly values: readonly ColumnValue[];
  readonly digits?: number;
}

interface Layout {
  readonly isIt: RegExp;
  /** The part of the file that lists the columns, if it lists other things too. */
  readonly section?: RegExp;
  /** Has the groups `value`, and `name` or `position`. */
  readonly entry: RegExp;
  /** The significant digits that it prints, if too few for the tolerance. */
  readonly digits?: number;
}

const VALUE = String.raw`(?<value>[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)`;
const line = (pattern: string): RegExp => new RegExp(`^[ \\t]*${pattern}(?!\\S)`, "gm");
const NAME_AND_VALUE = line(String.raw`(?<name>[^\s#=]\S*)[ \t]+${VALUE}`);

const LAYOUTS: Readonly<Record<string, Layout>> = {
  highs: {
    isIt: /^# Primal solution values/m,
    section: /^# Primal solution values\n[^#]*# Columns.*\n([^#]*)/m,
    entry: NAME_AND_VALUE,
  },
  highsTable: {
    digits: 6,
    isIt: /^Columns\n +Index +Status/,
    section: /^Columns\n.*\n([^]*?)^Rows/m,
    entry: line(String.raw`\d+ +(?:[A-Z]{2} +)?\S+ +\S+ +${VALUE} .*?(?<name>\S+) *$`),
  },
  glpk: {
    digits: 6,
    isIt: /^ +No\. +Column name/m,
    section: /^ +No\. +Column name.*\n.*\n([^]*?)(?:\n\n|$(?![^]))/m,
    entry: line(String.raw`\d+ (?<name>\S+)\s+(?:(?:\*|B|N[LUFS]) +)?${VALUE}`),
  },
  glpkPlain: {
    isIt: /^s (?:mip|bas|ipt) \d+ \d+ /m,
    entry: line(String.raw`j (?<position>\d+) (?:[a-z] )?${VALUE}`),
  },
  cplex: {
    isIt: /<CPLEXSolution/,
    section: /<variables>([^]*?)<\/variables>/,
    entry: new RegExp(`<variable name="(?<name>[^"]*)"[^>]*? value="${VALUE}"`, "g"),
  },
  cbc: {
    digits: 8,
    isIt: /^.* - objective value /,
    entry: line(String.raw`(?:\*\* *)?\d+ +(?<name>\S+) +${VALUE}`),
  },
  // SCIP, Gurobi and MIPLIB.
  plain: { isIt: /^/, entry: NAME_AND_VALUE },
};

/** A solver leaves out the columns that are zero, so a file with a point may list none. */
const STATES_A_POINT = /objective(?: value)?[ :=]+[-+]?\d|^=obj=/im;
const STATES_NO_POINT =
  /^no solution available|^=infeas=|^(?:integer )?infeasible - |^# Primal solution values\nNone|^(?:c )?Status: +(?:INTEGER )?(?:EMPTY|UNDEFINED)/im;

export function parseSolutionFile(source: SourceFile): SolutionFile {
  const text = source.text.replace(/\r\n?/g, "\n");
  if (STATES_NO_POINT.test(text)) {
    fail("bad-point", `${source.name} holds no point: the solver found no solution`);
  }
  const { section, entry, digits } = Object.values(LAYOUTS).find(({ isIt }) => isIt.test(text))!;
  const listing = section ? (section.exec(text)?.[1] ?? "") : text;
  const values = [...listing.matchAll(entry)].map(({ groups }) => ({
    column: groups!.name ?? Number(groups!.position) - 1,
    value: Number(groups!.value),
  }));
  if (values.length > 0 || STATES_A_POINT.test(text)) return { values, digits };
  const hint = "give a result of `qlac solve`, or the solution file of a MILP solver";
  return fail("bad-point", `${source.name} holds no values`, undefined, hint);
}
