import type { Control } from "../dnf/outcome.js";
import { withoutResult, type BackEnd, type BackEndAnswer } from "./back-end.js";
import type { Milp } from "./milp.js";

/** The calls to one back end that one answer takes, with their nodes and start-up time added up. */
export class Session {
  nodes = 0;
  startupSeconds = 0;

  constructor(
    readonly backEnd: BackEnd,
    readonly control: Control,
  ) {}

  get isOver(): boolean {
    return performance.now() >= this.control.deadline || this.control.signal?.aborted === true;
  }

  /** A careful solve is of a part of the model, so its progress would say nothing of the whole. */
  async solve(milp: Milp, careful = false): Promise<BackEndAnswer> {
    if (this.isOver) return withoutResult("limit");
    const onProgress = careful ? undefined : this.control.onProgress;
    const answer = await this.backEnd.solve(milp, { ...this.control, careful, onProgress });
    this.nodes += answer.nodes;
    this.startupSeconds += answer.startupSeconds ?? 0;
    return answer;
  }

  /** Runs work that is no part of this back end's solve, and keeps it off that solve's clock. */
  async aside<Result>(work: (reference: Session) => Promise<Result>): Promise<Result> {
    const started = performance.now();
    const reference = this.backEnd.confirmedBy ?? this.backEnd;
    const result = await work(new Session(reference, { ...this.control, onProgress: undefined }));
    this.startupSeconds += (performance.now() - started) / 1000;
    return result;
  }
}
