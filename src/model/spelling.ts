import { distance } from "fastest-levenshtein";

/** A hint that names the candidate nearest to a mistyped word, if any is near enough. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  // Two edits cover swapped letters; a word may not be replaced as a whole.
  let limit = Math.min(word.length, Math.max(3, word.length / 2));
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= limit) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < limit) [nearest, limit] = [candidate, edits];
  }
  return nearest && `did you mean \`${nearest}\`?`;
}
