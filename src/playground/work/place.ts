/** Whole lines of a file, counted from 1. */
export interface Place {
  readonly file: string;
  readonly first: number;
  readonly last: number;
}

export const lineOf = (file: string, line: number): Place => ({ file, first: line, last: line });

export function linesIn({ first, last }: Place): number[] {
  return Array.from({ length: last - first + 1 }, (_, k) => first + k);
}

export function overlap(one: Place, other: Place): boolean {
  return one.file === other.file && one.first <= other.last && other.first <= one.last;
}
