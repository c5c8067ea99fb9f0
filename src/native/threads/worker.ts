import { Incumbent } from "../incumbent.js";
import { Portfolio } from "../portfolio.js";
import type { Subproblem } from "../tree/tree.js";
import { nextTurn, type Assignment, type Order, type Report } from "./messages.js";

/** A worker's whole life: it searches the subproblems that it is sent, and reports after each slice. */
export class SearchWorker {
  private readonly incumbent: Incumbent;
  private readonly portfolio: Portfolio;
  private readonly waiting: Subproblem[] = [];
  private received = 0;
  private isWanted = false;
  private isStopped = false;
  private valueKnownToHub = Infinity;
  private wake: (() => void) | undefined;

  constructor(private readonly assignment: Assignment) {
    const { program, settings, gap } = assignment;
    this.incumbent = new Incumbent(program, gap);
    this.portfolio = new Portfolio(program, { ...settings, incumbent: this.incumbent });
  }

  receive({ point, lessons, subproblem, wantsSubproblem }: Order): void {
    if (point && this.incumbent.offer(point)) this.valueKnownToHub = this.incumbent.value;
    if (lessons) this.portfolio.importLessons(lessons);
    if (subproblem) {
      this.waiting.push(subproblem);
      this.received++;
    }
    this.isWanted = wantsSubproblem ?? this.isWanted;
    this.wake?.();
  }

  stop(): void {
    this.isStopped = true;
    this.wake?.();
  }

  async serve(send: (report: Report) => void): Promise<void> {
    const { portfolio, waiting } = this;
    while (!this.isStopped) {
      if (waiting.length > 0 && !portfolio.tree?.hasWork) portfolio.adopt(waiting.shift()!);
      const state = portfolio.run(this.assignment.sliceWork, Infinity);
      const verdict = state === "exhausted" || state === "unbounded" ? state : undefined;
      send({ ...this.report(), verdict });
      if (verdict) return;
      const isIdle = !portfolio.isLearning && !portfolio.tree?.hasWork && waiting.length === 0;
      await (isIdle ? new Promise<void>((resolve) => (this.wake = resolve)) : nextTurn());
    }
  }

  private report(): Report {
    const { incumbent, portfolio } = this;
    const { tree } = portfolio;
    const point = incumbent.value < this.valueKnownToHub ? incumbent.point : undefined;
    this.valueKnownToHub = incumbent.value;
    const subproblem = this.isWanted ? tree?.donate() : undefined;
    if (subproblem) this.isWanted = false;
    return {
      point,
      subproblem,
      lessons: portfolio.exportLessons(),
      finished: this.received - this.waiting.length - (tree?.hasWork ? 1 : 0),
      abandoned: tree?.abandoned,
      stats: portfolio.stats,
    };
  }
}
