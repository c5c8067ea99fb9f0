// Rounds of cuts on the integer columns. Those of the root hold in the whole tree.
import type { LpRow } from "../../lp/simplex.js";
import type { FocusNode, Plugin, PluginFactory, Setting } from "../core/plugin.js";
import { Implications } from "./implications.js";
import { LpPoint } from "./lp-point.js";
import { selectCuts } from "./selection.js";
import { Separation, type Cut } from "./separation.js";
import { SEPARATORS } from "./separators.js";

const MOST_ROUNDS = 30;
/** The rounds end when so many in a row have raised the bound by less than this share of the gain so far. */
const MOST_STALLS = 3;
const LEAST_PROGRESS = 0.02;
/** In terms read, for each separator in a round: a fixed amount, and so much for each term of the model. */
const LEAST_WORK = 10_000;
const WORK_PER_TERM = 8;
/** The cuts of a round may have so many terms, and as many more as the model. */
const LEAST_TERMS = 1000;
/**
 * Branching soon settles a point with few fractions and a bound that cuts move by less than this
 * share. Its rounds get so many microseconds in all.
 */
const SMALL_GAIN = 0.01;
const LEAST_EFFORT = 20_000;
const EFFORT_PER_FRACTION = 3000;
const TERMS_PER_MICROSECOND = 10;

export const integerCuts: PluginFactory = (setting) =>
  setting.means.cuts && new IntegerCuts(setting);

class IntegerCuts implements Plugin {
  private readonly added = new Set<LpRow>();
  private readonly terms: number;
  private implications?: Implications;
  /** A separator whose cuts are not chosen rests for twice as many rounds each time. */
  private readonly schedule = Object.values(SEPARATORS).map((separate) => ({
    separate,
    next: 0,
    pause: 0,
  }));
  private rounds = 0;
  private stalls = 0;
  private workLimit = 0;
  private firstBound = -Infinity;
  private lastBound = -Infinity;
  private isDone = false;

  constructor(private readonly setting: Setting) {
    this.terms = setting.table.forms.reduce((count, { indices }) => count + indices.length, 0);
  }

  separate(node: FocusNode): void {
    if (this.isDone || node.depth > 0 || node.ray || node.fractional.length === 0) return;
    const cuts = this.isWorthARound(node) ? this.findCuts(node) : [];
    this.isDone = cuts.length === 0;
    node.shelveSlackCuts(this.added);
    for (const cut of cuts) {
      this.added.add(cut);
      node.addCut(cut, true);
    }
  }

  private isWorthARound({ bound, work, fractional }: FocusNode): boolean {
    if (this.rounds++ === 0) {
      this.firstBound = bound;
      this.workLimit = work + LEAST_EFFORT + EFFORT_PER_FRACTION * fractional.length;
    } else if (bound - this.lastBound > LEAST_PROGRESS * (bound - this.firstBound)) this.stalls = 0;
    else this.stalls++;
    this.lastBound = bound;
    const isSpent = work > this.workLimit && bound - this.firstBound < SMALL_GAIN * Math.abs(bound);
    return this.rounds <= MOST_ROUNDS && this.stalls < MOST_STALLS && !isSpent;
  }

  private findCuts(node: FocusNode): LpRow[] {
    const { lp } = node;
    const implications = (this.implications ??= new Implications(this.setting.program));
    const probed = implications.work;
    const separation = new Separation(this.pointOf(node), implications, (variable, weights) => {
      if (lp.isBasic(variable)) lp.readInverseRow(variable, weights);
      return lp.isBasic(variable);
    });
    const turns = this.schedule.filter(({ next }) => next <= this.rounds);
    const found = turns.map(({ separate }): Cut[] => {
      const first = separation.cuts.length;
      separation.workLimit = separation.work + LEAST_WORK + WORK_PER_TERM * this.terms;
      separate(separation);
      return separation.cuts.slice(first);
    });
    const chosen = new Set(selectCuts(separation.cuts, lp.columnCount, LEAST_TERMS + this.terms));
    turns.forEach((turn, k) => {
      turn.pause = found[k].some(({ row }) => chosen.has(row)) ? 0 : 2 * turn.pause + 1;
      turn.next = this.rounds + turn.pause;
    });
    node.countWork(
      (separation.work + implications.work - probed + this.terms) / TERMS_PER_MICROSECOND,
    );
    return [...chosen];
  }

  private pointOf(node: FocusNode): LpPoint {
    const { lp } = node;
    const { program, table } = this.setting;
    const values = new Float64Array(lp.columnCount + lp.rowCount);
    lp.readValues(values);
    return new LpPoint({
      columns: program.columns,
      rows: Array.from({ length: lp.rowCount }, (_, r) => node.formOf(lp.columnCount + r)),
      firstCut: table.forms.length,
      lower: values.map((_, variable) => lp.lower(variable)),
      upper: values.map((_, variable) => lp.upper(variable)),
      values,
    });
  }
}
