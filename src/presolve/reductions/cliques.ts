// A row that allows at most one of some literals takes in each further literal that excludes them
// all. The longer row is tighter, and the rows inside it go: three pairs become a + b + c <= 1.
import type { Column, Row } from "../../dnf/program.js";
import { rowOn } from "../arithmetic.js";
import { isBinary, type Reduction } from "../reduction.js";

const MOST_WORK = 300_000;

/** A literal is twice its column, plus 1 if it is negated. */
type Clique = readonly number[];

export const mergeCliques: Reduction = (program) => {
  if (!program.columns.some(isBinary)) return program;
  const cliques = program.rows.map((row) => cliqueOf(row, program.columns));
  const rowsByLiteral = new Map<number, number[]>();
  cliques.forEach((clique, r) => {
    for (const literal of clique ?? []) {
      if (!rowsByLiteral.get(literal)?.push(r)) rowsByLiteral.set(literal, [r]);
    }
  });
  let work = 0;
  const known = new Map<number, Set<number>>();
  const rivalsOf = (literal: number): Set<number> => {
    let rivals = known.get(literal);
    if (!rivals) {
      const all = rowsByLiteral.get(literal)!.flatMap((r) => cliques[r]!);
      known.set(literal, (rivals = new Set(all)));
      rivals.delete(literal);
      rivals.delete(literal ^ 1);
      work += all.length;
    }
    return rivals;
  };

  const rows: (Row | undefined)[] = [...program.rows];
  const isReplaceable = (r: number): boolean =>
    rows[r] === program.rows[r] && (rows[r].lower === -Infinity || rows[r].upper === Infinity);
  cliques.forEach((clique, r) => {
    if (!clique || !isReplaceable(r) || work > MOST_WORK) return;
    const members = [...clique];
    let candidates = [...rivalsOf(members[0])];
    for (let k = 1; k < members.length && candidates.length > 0; k++) {
      const rivals = rivalsOf(members[k]);
      work += candidates.length;
      candidates = candidates.filter((literal) => rivals.has(literal));
      if (k === members.length - 1 && candidates.length > 0) members.push(candidates[0]);
    }
    if (members.length === clique.length) return;
    const inside = new Set(members);
    for (const other of members.flatMap((literal) => rowsByLiteral.get(literal)!)) {
      work++;
      if (!isReplaceable(other)) continue;
      if (cliques[other]!.every((literal) => inside.has(literal))) rows[other] = undefined;
    }
    rows[r] = rowOfClique(members, program.rows[r]);
  });
  if (rows.every((row, r) => row === program.rows[r])) return program;
  return { ...program, rows: rows.filter((row) => row !== undefined) };
};

function cliqueOf(row: Row, columns: readonly Column[]): Clique | undefined {
  const { indices, coefficients } = row;
  const isUnit = (j: number, k: number): boolean =>
    Math.abs(coefficients[k]) === 1 && isBinary(columns[j]);
  if (indices.length < 2 || !indices.every(isUnit)) return undefined;
  for (const [sign, side] of [
    [1, row.upper],
    [-1, -row.lower],
  ]) {
    const negated = coefficients.filter((coefficient) => sign * coefficient < 0).length;
    if (side + negated === 1)
      return indices.map((j, k) => 2 * j + Number(sign * coefficients[k] < 0));
  }
  return undefined;
}

function rowOfClique(clique: Clique, source: Row): Row {
  const literals = clique.toSorted((first, second) => first - second);
  const indices = literals.map((literal) => literal >> 1);
  const coefficients = literals.map((literal) => (literal & 1 ? -1 : 1));
  const negated = literals.filter((literal) => literal & 1).length;
  return rowOn({ indices, coefficients }, -Infinity, 1 - negated, source);
}
