// The callback for better points. Like an answer, a point is checked before anybody hears of it.
import type { Model } from "../model/model.js";
import type { Answer } from "./answer.js";
import { checkOutcome, inModelSense } from "./check.js";
import type { FoundPoint } from "./options.js";

export class PointReporter {
  private best = Infinity;

  constructor(
    private readonly model: Model,
    private readonly tolerance: number,
    private readonly onPoint: (point: FoundPoint) => void,
  ) {}

  /** A solver's point, whose first columns are the model's variables. */
  offerColumns(point: ArrayLike<number>): void {
    const outcome = {
      status: "limit",
      point,
      bound: -Infinity,
      stats: { nodes: 0 },
      diagnostics: [],
    } as const;
    this.offer(checkOutcome(this.model, outcome, { tolerance: this.tolerance, gap: 0 }));
  }

  offer({ objective, values, residual }: Answer): void {
    const cost = this.model.objective ? inModelSense(this.model, objective) : 0;
    if (!values || cost === undefined || cost >= this.best) return;
    this.best = cost;
    this.onPoint({ ...(objective !== undefined && { objective }), values, residual });
  }
}
