import type { Control } from "../dnf/outcome.js";
import { isOver } from "../dnf/pace.js";
import { withoutResult, type BackEnd, type BackEndAnswer } from "./back-end.js";
import type { Milp } from "./milp.js";

const MOST_EXTRA_SECONDS = 1;

/** The calls to one back end that one answer takes, with their nodes and start-up time added up. */
export class Session {
  nodes = 0;
  startupSeconds = 0;

  constructor(
    readonly backEnd: BackEnd,
    private readonly given: Control,
  ) {}

  /** Time off the clock does not count against the limit either, as long as it is short. */
  get control(): Control {
    const extension = 1000 * Math.min(this.startupSeconds, MOST_EXTRA_SECONDS);
    return { ...this.given, deadline: this.given.deadline + extension };
  }

  /** A careful solve is of a part of the model, so its progress would say nothing of the whole. */
  async solve(milp: Milp, careful = false): Promise<BackEndAnswer> {
    if (isOver(this.control)) return withoutResult("limit");
    const onProgress = careful ? undefined : this.control.onProgress;
    const answer = await this.backEnd.solve(milp, { ...this.control, careful, onProgress });
    this.nodes += answer.nodes;
    this.startupSeconds += answer.startupSeconds ?? 0;
    return answer;
  }

  /** For work that is no part of this back end's solve, unless it turns out to have been needed. */
  async offTheClock<Result>(
    work: () => Promise<Result>,
    wasSpare = (): boolean => true,
  ): Promise<Result> {
    const started = performance.now();
    const result = await work();
    if (wasSpare()) this.startupSeconds += (performance.now() - started) / 1000;
    return result;
  }

  /** A quiet session with a back end that is to be trusted: this one, or the one that confirms it. */
  reference(): Session {
    const backEnd = this.backEnd.confirmedBy ?? this.backEnd;
    return new Session(backEnd, { ...this.control, onProgress: undefined });
  }
}
