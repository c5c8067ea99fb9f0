import { doubles, zero } from "../../../lp/sparse/assembly/arrays";
import { Ranking } from "./ranking";
import { Cut } from "./separation";

/** The cosine above which a cut repeats one that has been chosen. */
const MOST_PARALLELISM = 0.95;
/** Each term costs every later pivot something, so a cut of this length counts half. */
const HALVING_LENGTH: f64 = 60;
const LEAST_SHARE_OF_BEST = 0.02;

/** A column's coefficient in a chosen cut, at unit length. */
class Entry {
  constructor(
    public cut: i32,
    public unit: f64,
    public next: Entry | null,
  ) {}
}

function scoreOf(cut: Cut): f64 {
  return cut.efficacy / (1 + <f64>cut.columns.length / HALVING_LENGTH);
}

/** The deepest cuts that point in different directions, up to so many terms in all. */
export function selectCuts(cuts: Cut[], columnCount: i32, mostTerms: i32): Cut[] {
  const ranked = new Ranking();
  for (let k = 0; k < cuts.length; k++) ranked.add(k, -scoreOf(cuts[k]));
  ranked.sort();
  const chosen: Cut[] = [];
  const entries = new StaticArray<Entry | null>(columnCount);
  const cosines = doubles(cuts.length);
  for (let n = 0; n < ranked.count && mostTerms > 0; n++) {
    const cut = cuts[ranked.items[n]];
    const columns = cut.columns;
    if (scoreOf(cut) < LEAST_SHARE_OF_BEST * scoreOf(cuts[ranked.items[0]])) break;
    zero(cosines, chosen.length);
    for (let k = 0; k < columns.length; k++) {
      const unit = cut.coefficients[k] / cut.length;
      for (let entry = entries[columns[k]]; entry; entry = entry!.next) {
        cosines[entry.cut] += unit * entry.unit;
      }
    }
    let isNew = true;
    for (let k = 0; k < chosen.length && isNew; k++) isNew = cosines[k] <= MOST_PARALLELISM;
    if (!isNew) continue;
    for (let k = 0; k < columns.length; k++) {
      const unit = cut.coefficients[k] / cut.length;
      entries[columns[k]] = new Entry(chosen.length, unit, entries[columns[k]]);
    }
    chosen.push(cut);
    mostTerms -= columns.length;
  }
  return chosen;
}
