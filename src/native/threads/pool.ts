import type { Incumbent } from "../incumbent.js";
import type { Search } from "../core/search.js";
import type { Assignment, Order, Report, WorkerHandle, WorkerHost } from "./messages.js";

/** One to work on and one to start on at once, so that a worker does not wait for the hub. */
const SUBPROBLEMS_IN_HAND = 2;

interface Member {
  readonly handle: WorkerHandle;
  /** Undefined until it has started. */
  report: Report | undefined;
  /** The bounds of the subproblems that it has not finished, oldest first. */
  readonly unfinished: number[];
  knownValue: number;
  isAsked: boolean;
}

/** The hub's side of the threads: it hands out nodes, takes some back, and passes on what is found. */
export class WorkerPool {
  verdict: Report["verdict"];
  private readonly members: Member[] = [];
  private failure: { readonly cause: unknown } | undefined;
  private wake: (() => void) | undefined;

  constructor(
    private readonly search: Search,
    private readonly incumbent: Incumbent,
  ) {}

  get reports(): Report[] {
    return this.members.flatMap(({ report }) => report ?? []);
  }

  get hasWork(): boolean {
    return this.members.some(({ unfinished }) => unfinished.length > 0);
  }

  /** The least bound of the subproblems that are out. */
  get bound(): number {
    return Math.min(...this.members.flatMap(({ unfinished }) => unfinished));
  }

  start(host: WorkerHost, assignment: Assignment): void {
    const member: Member = {
      handle: host.spawn(
        assignment,
        (report) => this.receive(member, report),
        (cause) => {
          // A thread that could not start has lost nothing, and the others go on without it.
          if (member.report) this.failure = { cause };
          this.wake?.();
        },
      ),
      report: undefined,
      unfinished: [],
      knownValue: Infinity,
      isAsked: false,
    };
    this.members.push(member);
  }

  /** Sends each worker what it lacks. */
  coordinate(): void {
    if (this.failure) throw this.failure.cause;
    if (this.members.length === 0) return;
    const { incumbent, search } = this;
    const started = this.members.filter(({ report }) => report);
    const clauses = started.length > 0 ? search.sendClauses() : undefined;
    for (const member of started) {
      const point = incumbent.value < member.knownValue ? incumbent.point : undefined;
      member.knownValue = incumbent.value;
      const subproblem =
        member.unfinished.length < SUBPROBLEMS_IN_HAND ? search.donate() : undefined;
      if (subproblem) member.unfinished.push(subproblem.bound);
      const wantsSubproblem = member.unfinished.length > 0 && !search.hasNodes;
      const order: Order = { point, clauses, subproblem, wantsSubproblem };
      if (point || subproblem || clauses?.length || wantsSubproblem !== member.isAsked)
        member.handle.send(order);
      member.isAsked = wantsSubproblem;
    }
  }

  /** Resolves at the next report, or after so many milliseconds. */
  async nextReport(patience: number): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      timer = setTimeout(resolve, patience);
    });
    clearTimeout(timer);
  }

  stop(): void {
    for (const { handle } of this.members) handle.stop();
  }

  private receive(member: Member, report: Report): void {
    const { point, clauses, subproblem, finished, verdict } = report;
    member.unfinished.splice(0, finished - (member.report?.finished ?? 0));
    member.report = report;
    if (point) this.incumbent.offer(point);
    if (subproblem) {
      this.search.adopt(subproblem);
      member.isAsked = false;
    }
    if (clauses?.length) {
      this.search.receiveClauses(clauses);
      for (const other of this.members)
        if (other !== member && other.report) other.handle.send({ clauses });
    }
    this.verdict ??= verdict;
    this.wake?.();
  }
}
