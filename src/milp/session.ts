import { cutoffFor, UNWATCHED, type Control, type Progress } from "../dnf/outcome.js";
import { isOver } from "../dnf/pace.js";
import { valueAt } from "../model/affine.js";
import { fail } from "../syntax/diagnostic.js";
import { withoutResult, type BackEnd, type BackEndAnswer } from "./back-end.js";
import { conditioned } from "./conditioning.js";
import type { Milp } from "./milp.js";
import type { MilpSolveOptions } from "./options.js";
import { startFor } from "./start.js";

const MOST_EXTRA_SECONDS = 1;

interface Request {
  readonly careful?: boolean;
  /** A solution of the program. */
  readonly start?: ArrayLike<number>;
  readonly deadline?: number;
}

/** The calls to one back end that one answer takes, with their nodes and start-up time added up. */
export class Session {
  nodes = 0;
  startupSeconds = 0;

  constructor(
    readonly backEnd: BackEnd,
    readonly options: MilpSolveOptions,
    private readonly given: Control,
  ) {}

  /** Time off the clock does not count against the limit either, as long as it is short. */
  get control(): Control {
    const extension = 1000 * Math.min(this.startupSeconds, MOST_EXTRA_SECONDS);
    return { ...this.given, deadline: this.given.deadline + extension };
  }

  /** Takes and answers in the MILP's own units, and gives the back end those that suit it. */
  async solve(given: Milp, request: Request = {}): Promise<BackEndAnswer> {
    const { control, backEnd } = this;
    if (isOver(control)) return withoutResult("limit");
    const { careful = false, deadline = control.deadline } = request;
    const { tolerance, gap, threads, signal, onProgress, onPoint } = control;
    const { milp, factor } = conditioned(given);
    const start = request.start && startFor(given, request.start, tolerance);
    const report = ({ nodes, best, bound }: Progress): void =>
      onProgress?.({ nodes, best: best / factor, bound: bound / factor });
    const answer = await backEnd.solve(milp, {
      ...{ deadline, tolerance, gap, signal, careful, start },
      absoluteGap: gap * factor,
      threads: threads === "auto" ? 1 : threads,
      options: this.options.solverOptions ?? {},
      // A careful solve is of a part of the model, so its progress would say nothing of the whole.
      onProgress: careful ? undefined : report,
      // Whoever listens checks these points, as yet unpolished, against the model.
      onPoint,
    });
    if (answer.refusesOption) {
      fail("bad-solver-option", `${backEnd.title} refuses an option: ${answer.complaint}`);
    }
    this.nodes += answer.nodes;
    this.startupSeconds += answer.startupSeconds ?? 0;
    const unscaled = { ...answer, bound: answer.bound / factor };
    return this.stoppedAsTold(given, unscaled) ? { ...unscaled, status: "limit" } : unscaled;
  }

  /** The user's options may set a wider gap, within which a solver calls its point optimal. */
  private stoppedAsTold({ objective }: Milp, { status, point, bound }: BackEndAnswer): boolean {
    if (status !== "optimal" || !point || bound === -Infinity) return false;
    const { gap, tolerance } = this.given;
    const hasOptions = Object.keys(this.options.solverOptions ?? {}).length > 0;
    return hasOptions && bound < cutoffFor(valueAt(objective, point), gap + tolerance);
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
    const quiet = { ...this.control, ...UNWATCHED };
    return new Session(backEnd, this.options, quiet);
  }
}
