import type { LpRow } from "../../lp/simplex.js";
import type { FocusNode, Setting } from "../core/plugin.js";
import { Separation } from "./separation.js";

/** In terms read, for each separator in a round: a fixed amount, and so much for each term of the model. */
const LEAST_WORK = 10_000;
const WORK_PER_TERM = 8;
/** The cuts of a round may have so many terms, and as many more as the model. */
const LEAST_TERMS = 1000;
const TERMS_PER_MICROSECOND = 50;
const WORK_PER_ROUND = 100;

/** Runs the separators that are due. One whose cuts are not chosen rests for twice as many rounds each time. */
export class Rounds {
  private readonly separation: Separation;
  private readonly schedule: { next: number; pause: number }[];
  private count = 0;

  constructor(private readonly setting: Setting) {
    this.separation = new Separation(setting.program, setting.table.forms);
    const { techniqueCount } = this.separation;
    this.schedule = Array.from({ length: techniqueCount }, () => ({ next: 0, pause: 0 }));
  }

  /** Cuts that remove the node's point and hold in the whole tree, the deepest first. */
  cutsAt(node: FocusNode, most = Infinity): LpRow[] {
    const { separation, schedule } = this;
    const { termCount } = separation;
    const { lp } = node;
    const { table } = this.setting;
    const added = Array.from({ length: lp.rowCount - table.forms.length }, (_, k) =>
      node.formOf(table.lower.length + k),
    );
    this.count++;
    separation.begin(lp, node.globalBounds(), added);
    const due = [...schedule.keys()].filter((technique) => schedule[technique].next <= this.count);
    for (const technique of due)
      separation.separate(technique, LEAST_WORK + WORK_PER_TERM * termCount);
    separation.keepBest(LEAST_TERMS + termCount);
    node.countWork(WORK_PER_ROUND + (separation.work + termCount) / TERMS_PER_MICROSECOND);
    const cuts = separation.takeCuts(most);
    for (const technique of due) {
      const turn = schedule[technique];
      turn.pause = cuts.some((cut) => cut.technique === technique) ? 0 : 2 * turn.pause + 1;
      turn.next = this.count + turn.pause;
    }
    return cuts.map(({ row }) => row);
  }
}
