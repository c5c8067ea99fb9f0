// The file of `--start` or `--point`: a result in JSON, or a solver's solution of an export.
import { parseAmplSolution, type AmplSolution } from "../milp/ampl-solution.js";
import { namesOf } from "../milp/writers/names.js";
import { constantForm } from "../model/affine.js";
import type { Model } from "../model/model.js";
import { valuesByName } from "../model/values.js";
import {
  parseSolutionFile,
  type ColumnValue,
  type SolutionFile,
} from "../solve/point/solution-file.js";
import { fail } from "../syntax/diagnostic.js";
import type { SourceFile } from "../syntax/source.js";

export interface LoadedPoint {
  readonly given: object;
  /** Set when the file's values were rounded to so many significant digits. */
  readonly digits?: number;
}

/** An export's helper columns start with `_`, and the copies of a variable hold a dot. */
const HELPER_NAME = /^_|\./;

/** A column that a solver leaves out is zero. A name that the export cannot have is kept as a stray. */
function valuesOf(model: Model, columns: readonly ColumnValue[], file: string): object {
  const { variables } = model;
  const names = namesOf({
    columns: variables,
    rows: [],
    objective: constantForm(0),
    sense: "satisfy",
  });
  // A model from an LP or MPS file may have been solved as it came, under its own names.
  const spellings = [variables.map(({ name }) => name), names.columns];
  const positions = new Map(spellings.flatMap((all) => all.map((name, j) => [name, j] as const)));
  const point = new Float64Array(variables.length);
  const strays: [string, number][] = [];
  let found = 0;
  for (const { column, value } of columns) {
    const position = typeof column === "number" ? column : positions.get(column);
    if (position !== undefined) [point[position], found] = [value, found + 1];
    else if (!HELPER_NAME.test(String(column))) strays.push([String(column), value]);
  }
  if (found === 0 && strays.length > 0) {
    const message = `${file} names no variable of this model: its first column is \`${strays[0][0]}\``;
    fail("bad-point", message, undefined, "export the model with the same data, and solve that");
  }
  return { values: { ...Object.fromEntries(strays), ...valuesByName(model, point) }, status: "" };
}

function parseResult({ name, text }: SourceFile): object {
  try {
    const given: unknown = JSON.parse(text);
    if (typeof given === "object" && given !== null && !Array.isArray(given)) return given;
  } catch (failure) {
    fail("bad-point", `${name} is not JSON: ${(failure as Error).message}`);
  }
  const hint = 'give a result of `qlac solve`, or {"NAME": VALUE, …}';
  return fail("bad-point", `${name} must hold a JSON object`, undefined, hint);
}

async function columnsOf(
  model: Model,
  solution: AmplSolution,
  file: string,
): Promise<ColumnValue[]> {
  if (solution.values.length === 0) fail("bad-point", `${file} holds no point`);
  const order = await (await import("../solve/point/nl-order.js")).nlOrderFor(model, solution);
  if (order) return solution.values.map((value, position) => ({ column: order[position], value }));
  const hint = "export the model with the same data, and without --parts or --segments";
  return fail("bad-point", `${file} has the size of no .nl export of this model`, undefined, hint);
}

export async function parsePoint(model: Model, source: SourceFile): Promise<LoadedPoint> {
  if (/\.json$/i.test(source.name) || /^\s*[{[]/.test(source.text)) {
    return { given: parseResult(source) };
  }
  const ofNl = parseAmplSolution(source.text);
  const { values, digits }: SolutionFile = ofNl
    ? { values: await columnsOf(model, ofNl, source.name) }
    : parseSolutionFile(source);
  return { given: valuesOf(model, values, source.name), digits };
}
