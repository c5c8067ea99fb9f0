// A long run of awkward models: npm run hunt -- [COUNT [FIRST_SEED]]
// It prints each answer that is wrong or missing. With a count of 1 it also prints the model.
import { TooHard } from "./oracle.js";
import { KINDS, Original, Trial } from "./trial.js";

/** Each model comes in so many guises, which share the work of the oracle. */
const GUISES = 4;
/** A solve by HiGHS costs ten native ones. */
const MILP_ONE_IN = Number(process.env.MILP_ONE_IN ?? 200);

const [count = 100_000, first = 1] = process.argv.slice(2, 4).map(Number);
const tally: Record<string, Record<string, number>> = {};
function originalOf(kind: string, group: number): Original | undefined {
  try {
    return new Original(kind, group);
  } catch (failure) {
    if (!(failure instanceof TooHard)) throw failure;
    console.log("skipped", kind, group * GUISES, failure.message);
    return undefined;
  }
}

let original: Original | undefined;

for (let seed = first; seed < first + count; seed++) {
  const group = Math.floor(seed / GUISES);
  const kind = KINDS[group % KINDS.length];
  if (seed === first || seed % GUISES === 0) original = originalOf(kind, group);
  if (!original) continue;
  const trial = new Trial(original, seed, MILP_ONE_IN);
  if (count === 1) console.log(trial.text);
  for (const [turn, method] of trial.methods.entries()) {
    const { verdict, reason } = await trial
      .judge(method)
      .catch((failure: Error) => ({ verdict: "wrong", reason: failure.stack }));
    const name = turn === 0 ? "default" : (method.target ?? "other native");
    const outcome = verdict === "open" ? reason!.split(":")[0] : verdict;
    const counts = (tally[name] ??= { right: 0, wrong: 0, failed: 0, limit: 0, error: 0 });
    counts[outcome]++;
    if (outcome !== "right" && outcome !== "error") {
      console.log(verdict, kind, seed, JSON.stringify(method), reason);
    }
  }
  if ((seed - first + 1) % 5000 === 0) console.log(seed - first + 1, JSON.stringify(tally));
}
console.table(tally);
process.exit(Object.values(tally).some(({ wrong }) => wrong > 0) ? 1 : 0);
