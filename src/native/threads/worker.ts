import { Incumbent } from "../incumbent.js";
import { DebugSolution } from "../core/debug-solution.js";
import type { Subproblem } from "../core/node.js";
import { Search } from "../core/search.js";
import { nextTurn, type Assignment, type Order, type Report } from "./messages.js";

/** A worker's whole life: it searches the subproblems that it is sent, and reports after each slice. */
export class SearchWorker {
  private readonly incumbent: Incumbent;
  private readonly search: Search;
  private readonly waiting: Subproblem[] = [];
  private received = 0;
  private isWanted = false;
  private isStopped = false;
  private valueKnownToHub = Infinity;
  private wake: (() => void) | undefined;

  constructor(private readonly assignment: Assignment) {
    const { program, settings, gap, cutoff, knownSolution } = assignment;
    const incumbent = (this.incumbent = new Incumbent(program, gap));
    incumbent.wantOnlyBelow(cutoff);
    const tracer = knownSolution && new DebugSolution(program, knownSolution, incumbent);
    this.search = new Search(program, { ...settings, incumbent, tracer, deadline: Infinity });
  }

  receive({ point, clauses, subproblem, wantsSubproblem }: Order): void {
    if (point && this.incumbent.offer(point)) this.valueKnownToHub = this.incumbent.value;
    if (clauses) this.search.receiveClauses(clauses);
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
    const { search, waiting } = this;
    while (!this.isStopped) {
      if (waiting.length > 0 && !search.hasNodes) search.adopt(waiting.shift()!);
      const state = search.run(this.assignment.sliceWork, Infinity);
      const verdict = state === "exhausted" || state === "unbounded" ? state : undefined;
      send({ ...this.report(), verdict });
      if (verdict) return;
      const isIdle = !search.isLearning && !search.hasNodes && waiting.length === 0;
      await (isIdle ? new Promise<void>((resolve) => (this.wake = resolve)) : nextTurn());
    }
  }

  private report(): Report {
    const { incumbent, search } = this;
    const point = incumbent.value < this.valueKnownToHub ? incumbent.point : undefined;
    this.valueKnownToHub = incumbent.value;
    const subproblem = this.isWanted ? search.donate() : undefined;
    if (subproblem) this.isWanted = false;
    return {
      point,
      subproblem,
      clauses: search.sendClauses(),
      finished: this.received - this.waiting.length - (search.hasNodes ? 1 : 0),
      abandoned: search.abandoned,
      stats: search.stats,
    };
  }
}
