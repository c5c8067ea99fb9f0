// Parts of a program that share no column are solved one by one, since one tree would multiply
// their searches.
import type { DisjunctiveProgram } from "../dnf/program.js";
import { ColumnGroups, groupBy } from "./groups.js";
import { restrictTo } from "./restrict.js";

export interface Component {
  /** Its objective has no constant. */
  readonly program: DisjunctiveProgram;
  /** The column of the whole that each of its columns is. */
  readonly columns: readonly number[];
}

/** The smallest first. All parts that are only linear programs count as one. Empty if none splits off. */
export function componentsOf(program: DisjunctiveProgram): Component[] {
  const { columns, rows, disjunctions, curves, objective } = program;
  const groups = new ColumnGroups(columns.length);
  const anchors: number[] = [];
  for (const { indices } of rows) {
    if (indices.length === 0) return [];
    groups.join(indices[0], indices);
  }
  for (const { disjuncts } of disjunctions) {
    const anchor = disjuncts[0]?.[0]?.indices[0];
    if (anchor === undefined) return [];
    anchors.push(anchor);
    for (const disjunct of disjuncts) for (const row of disjunct) groups.join(anchor, row.indices);
  }
  for (const curve of curves)
    for (const form of curve.arguments) groups.join(curve.column, form.indices);
  columns.forEach(({ maximumOf }, j) => maximumOf?.forEach((form) => groups.join(j, form.indices)));

  const leaderOf = (j: number): number => groups.leaderOf(j);
  const all = [...columns.keys()];
  const integers = all.filter((j) => columns[j].integer);
  const searched = new Set(
    [...anchors, ...integers, ...curves.map(({ column }) => column)].map(leaderOf),
  );
  const linear = all.filter((j) => !searched.has(leaderOf(j)));
  if (searched.size + Math.min(1, linear.length) < 2) return [];
  if (linear.length > 0) groups.join(linear[0], linear);

  const rowsBy = groupBy(rows, ({ indices }) => leaderOf(indices[0]));
  const disjunctionsBy = groupBy(anchors.keys(), (k) => leaderOf(anchors[k]));
  const curvesBy = groupBy(curves, ({ column }) => leaderOf(column));
  const termsBy = groupBy(objective.indices.keys(), (k) => leaderOf(objective.indices[k]));
  const components = [...groupBy(all, leaderOf)].map(([leader, members]) => {
    const terms = termsBy.get(leader) ?? [];
    const part = {
      ...program,
      rows: rowsBy.get(leader) ?? [],
      disjunctions: disjunctionsBy.get(leader)?.map((k) => disjunctions[k]) ?? [],
      curves: curvesBy.get(leader) ?? [],
      objective: {
        indices: terms.map((k) => objective.indices[k]),
        coefficients: terms.map((k) => objective.coefficients[k]),
        constant: 0,
      },
    };
    return { program: restrictTo(part, members), columns: members };
  });
  return components.sort((first, second) => first.columns.length - second.columns.length);
}
