// A face asks that a shared row a·x <= b be tight. With a slack, a·x + s = b and s >= 0, the face is
// s <= 0, so its big-M row has two entries and a·x is written once. Solvers are faster on this.
import type { Affine } from "../../model/affine.js";
import { sumOf, type MilpBuilder } from "../builder.js";
import { sharedLimit, type Analysis, type Restriction } from "../ceilings/restriction.js";

/** A slack would not make a shorter form any shorter. */
const LEAST_ENTRIES = 3;

/** Returns, for each form that was given a slack, its value in terms of that slack. */
export function addSharedRowsWithSlacks(
  { program, table, choices }: Analysis,
  builder: MilpBuilder,
): Map<number, Affine> {
  const faces = new Map<number, Restriction>();
  for (const { restrictions } of choices) {
    for (const restriction of restrictions) {
      const { variable, form, side, limits } = restriction;
      if (form.indices.length < LEAST_ENTRIES) continue;
      const tight = -sharedLimit(table, variable, side === 1 ? -1 : 1);
      const hasRoom = table.lower[variable] < table.upper[variable];
      if (hasRoom && limits.some(({ value }) => value === tight)) faces.set(variable, restriction);
    }
  }

  const formsBySlack = new Map<number, Affine>();
  for (const row of program.rows) {
    const face = faces.size > 0 ? faces.get(table.boundOf(row).variable) : undefined;
    if (!face) builder.addRow(row);
    if (!face || formsBySlack.has(face.variable)) continue;
    const { variable, form, side } = face;
    const [lower, upper] = [table.lower[variable], table.upper[variable]];
    const slack = builder.addColumn({
      name: `$slack${formsBySlack.size + 1}`,
      lower: 0,
      upper: upper - lower,
      integer: false,
      origin: row.origin,
    });
    const bySlack = { indices: [slack], coefficients: [side], constant: side > 0 ? lower : upper };
    const difference = sumOf([
      [form, 1],
      [bySlack, -1],
    ]);
    builder.constrain(difference, "both", row.origin);
    formsBySlack.set(variable, bySlack);
  }
  return formsBySlack;
}
