// P-split (Kronqvist, Misener and Tsay). The columns of a disjunction are divided into P parts, and
// each row's sum over a part becomes a column of its own:
//
//     a·x <= b   becomes   α_1 + … + α_P <= b,   α_s = Σ a_j x_j over the columns j of part s.
//
// The hull is then taken over the α. One part is as tight as big-M, and a part for each column is
// the hull.
import { Box } from "../../dnf/box.js";
import type { Disjunct, DisjunctiveProgram, Row } from "../../dnf/program.js";
import { assume } from "../../dnf/propagation.js";
import type { Linear } from "../../model/affine.js";
import { keepPace, type Choice } from "../choice.js";
import type { Formulated } from "./formulation.js";
import { hull } from "./hull.js";

const DEFAULT_PARTS = 2;

export function pSplit(
  program: DisjunctiveProgram,
  choices: readonly Choice[],
  { parts = DEFAULT_PARTS }: { readonly parts?: number },
): Formulated {
  const box = new Box(program.columns);
  const [columns, rows] = [[...program.columns], [...program.rows]];
  const sums = new Map<string, number>();
  const sumOfColumn = new Map<number, Linear>();

  /** Multiples of one sum share a column. One without bounds would bound no copy, and is not made. */
  const replaced = (sum: Linear, { origin }: Choice): Linear => {
    const [factor] = sum.coefficients;
    const { indices } = sum;
    const coefficients = sum.coefficients.map((each) => each / factor);
    const [lower, upper] = box.range({ indices, coefficients });
    if (indices.length === 1 || !(upper - lower < Infinity)) return sum;
    const key = `${indices} ${coefficients}`;
    if (!sums.has(key)) {
      const name = `$part${sums.size + 1}`;
      const column = columns.push({ name, lower, upper, integer: false, origin }) - 1;
      const tie = { indices: [...indices, column], coefficients: [...sum.coefficients, -factor] };
      rows.push({ ...tie, lower: 0, upper: 0, origin });
      sums.set(key, column);
      sumOfColumn.set(column, { indices, coefficients });
    }
    return { indices: [sums.get(key)!], coefficients: [factor] };
  };

  /** What a disjunct's own rows say of each α, which the sum of the α would not show. */
  const boundsUnder = (disjunct: Disjunct, used: readonly number[], { origin }: Choice): Row[] => {
    const isPossible = used.length > 0 && assume(box, disjunct);
    const bounds = (isPossible ? used : []).map((column) => {
      const [lower, upper] = box.range(sumOfColumn.get(column)!);
      return { indices: [column], coefficients: [1], lower, upper, origin };
    });
    box.undo(0);
    return bounds;
  };

  const split = choices.map((choice): Choice => {
    keepPace(choice);
    const partOf = partition(choice, parts);
    const splitRow = (row: Row): Row => ({
      ...row,
      ...joined(sumsByPart(row, partOf).map((sum) => replaced(sum, choice))),
    });
    const restated = choice.disjuncts.map((disjunct) => disjunct.map(splitRow));
    const mentioned = new Set(restated.flat().flatMap(({ indices }) => indices));
    const used = [...mentioned].filter((column) => sumOfColumn.has(column));
    const disjuncts = restated.map((own, k) => [
      ...own,
      ...boundsUnder(choice.disjuncts[k], used, choice),
    ]);
    return { ...choice, disjuncts, unsplit: choice };
  });
  return hull({ ...program, columns, rows }, split);
}

/** Runs of columns in the order of declaration, as equal in length as they can be. */
function partition({ disjuncts }: Choice, parts: number): Map<number, number> {
  const mentioned = [...new Set(disjuncts.flat().flatMap(({ indices }) => indices))];
  mentioned.sort((first, second) => first - second);
  return new Map(mentioned.map((j, k) => [j, Math.floor((k * parts) / mentioned.length)]));
}

function sumsByPart(row: Row, partOf: ReadonlyMap<number, number>): Linear[] {
  const sums: { indices: number[]; coefficients: number[] }[] = [];
  row.indices.forEach((j, k) => {
    if (k === 0 || partOf.get(j) !== partOf.get(row.indices[k - 1])) {
      sums.push({ indices: [], coefficients: [] });
    }
    sums.at(-1)!.indices.push(j);
    sums.at(-1)!.coefficients.push(row.coefficients[k]);
  });
  return sums;
}

/** In order of the columns, as the rows of a program are. */
function joined(forms: readonly Linear[]): Linear {
  const terms = forms
    .flatMap(({ indices, coefficients }) => indices.map((j, k) => [j, coefficients[k]]))
    .sort(([first], [second]) => first - second);
  return { indices: terms.map(([j]) => j), coefficients: terms.map(([, each]) => each) };
}
