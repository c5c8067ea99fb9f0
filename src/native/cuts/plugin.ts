// Rounds of cuts on the integer columns. Those of the root hold in the whole tree.
import type { LpRow } from "../../lp/simplex.js";
import type { FocusNode, Plugin, PluginFactory, Setting } from "../core/plugin.js";
import { Separation } from "./separation.js";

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
const TERMS_PER_MICROSECOND = 50;

export const integerCuts: PluginFactory = (setting) =>
  setting.means.cuts && new IntegerCuts(setting);

class IntegerCuts implements Plugin {
  private readonly added = new Set<LpRow>();
  private separation: Separation | undefined;
  /** By technique. One whose cuts are not chosen rests for twice as many rounds each time. */
  private readonly schedule: { next: number; pause: number }[] = [];
  private rounds = 0;
  private stalls = 0;
  private workLimit = 0;
  private firstBound = -Infinity;
  private lastBound = -Infinity;
  private isDone = false;

  constructor(private readonly setting: Setting) {}

  separate(node: FocusNode): void {
    if (this.isDone || node.depth > 0 || node.ray || node.isDiscreteSolution) return;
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
    const { program, table } = this.setting;
    const separation = (this.separation ??= new Separation(program, table.forms));
    const { termCount, techniqueCount } = separation;
    const added = Array.from({ length: lp.rowCount - table.forms.length }, (_, k) =>
      node.formOf(table.lower.length + k),
    );
    separation.begin(lp, added);
    const due = [...Array(techniqueCount).keys()].filter(
      (technique) => (this.schedule[technique] ??= { next: 0, pause: 0 }).next <= this.rounds,
    );
    for (const technique of due)
      separation.separate(technique, LEAST_WORK + WORK_PER_TERM * termCount);
    separation.keepBest(LEAST_TERMS + termCount);
    node.countWork((separation.work + termCount) / TERMS_PER_MICROSECOND);
    const cuts = separation.takeCuts();
    for (const technique of due) {
      const turn = this.schedule[technique];
      turn.pause = cuts.some((cut) => cut.technique === technique) ? 0 : 2 * turn.pause + 1;
      turn.next = this.rounds + turn.pause;
    }
    return cuts.map(({ row }) => row);
  }
}
