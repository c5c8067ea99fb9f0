import { distance } from "fastest-levenshtein";
import { atomsOf, keyText, type Key } from "./keys.js";

/** The candidate nearest to a mistyped word, if any is near enough. */
function nearestTo(word: string, candidates: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  // Two edits cover swapped letters; a word may not be replaced as a whole.
  let limit = Math.min(word.length, Math.max(3, word.length / 2));
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= limit) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < limit) [nearest, limit] = [candidate, edits];
  }
  return nearest;
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const nearest = nearestTo(word, candidates);
  return nearest && `did you mean \`${nearest}\`?`;
}

const MOST_LISTED = 5;
/** Each fault is compared with them all, which must not take long. */
const MOST_COMPARED = 20_000;

export function nearestKey(key: Key, members: readonly Key[]): Key | undefined {
  const spelled = (each: Key): string => atomsOf(each).join(", ");
  const spellings = members.slice(0, MOST_COMPARED).map(spelled);
  const word = spelled(key);
  const nearest = spellings.includes(word) ? word : nearestTo(word, spellings);
  return nearest === undefined ? undefined : members[spellings.indexOf(nearest)];
}

/** A hint for a key that is not among the members: the nearest one, or else the first few. */
export function nearestMember(key: Key, members: readonly Key[]): string {
  if (members.length === 0) return "the set is empty";
  const nearest = nearestKey(key, members);
  return nearest === undefined
    ? `the members are ${keysText(members)}`
    : `did you mean ${keyText(nearest)}?`;
}

/** The first few. */
export function keysText(keys: readonly Key[], count = keys.length): string {
  const listed = keys.slice(0, MOST_LISTED).map(keyText).join(", ");
  return count > MOST_LISTED
    ? `${listed} and ${(count - MOST_LISTED).toLocaleString("en-US")} more`
    : listed;
}
