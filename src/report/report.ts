import { warning, type Diagnostic } from "../syntax/diagnostic.js";
import { findDisagreements, type Disagreement } from "./disagreements.js";
import { cactusFigure } from "./figures/cactus.js";
import { dimensionFigure } from "./figures/dimension.js";
import { profileFigure } from "./figures/profile.js";
import { rootGapFigure } from "./figures/root-gap.js";
import { stylesFor, type Figure } from "./figures/style.js";
import { runTable, timeTable } from "./listings.js";
import type { Results } from "./results.js";
import { fieldOf, scoreInstances, type ScoredInstance } from "./scores.js";
import { summaryCaption, summaryTable } from "./summary.js";
import type { Table } from "./table.js";

/** All that is said about some results, in no particular format. */
export interface Report {
  readonly results: Results;
  readonly instances: readonly ScoredInstance[];
  /** Those of the results, and what else a reader of the report must know. */
  readonly diagnostics: readonly Diagnostic[];
  readonly disagreements: readonly Disagreement[];
  /** Instances that not every method ran. */
  readonly incompleteCount: number;
  readonly summary: Table;
  readonly summaryCaption: string;
  /** Those for which there is something to draw. */
  readonly figures: readonly Figure[];
  readonly times: Table;
  readonly runs: Table;
}

const NOTHING_SHARED = warning(
  "no-shared-instances",
  "no instance was run by every method, so methods are compared only on the instances that they share",
  undefined,
  "a folder keeps the methods of each campaign that used it: give each its own with -o, or run every method",
);

/** Such runs count for their method, so a reader who compares solvers must be told. */
function borrowedAnswers({ methods, instances }: Results): Diagnostic[] {
  const runs = instances.flatMap((instance) => instance.runs.filter(({ borrowed }) => borrowed));
  return methods.flatMap((method) => {
    const count = runs.filter((run) => run.method === method).length;
    const message = `in ${count} of the runs of ${method.name}, the solver's own answer was missing or did not check, and qlac went on from it`;
    const hint = "the column Message of the runs says which they are";
    return count > 0 ? warning("borrowed-answers", message, undefined, hint) : [];
  });
}

/** `shift` is that of the geometric mean of times, in seconds. */
export function buildReport(results: Results, shift: number): Report {
  const { methods } = results;
  const instances = scoreInstances(results);
  const field = fieldOf(instances, methods);
  const styleOf = stylesFor(field.methods);
  return {
    results,
    instances,
    diagnostics: [
      ...results.diagnostics,
      ...borrowedAnswers(results),
      ...(field.instances.length === 0 ? [NOTHING_SHARED] : []),
    ],
    disagreements: findDisagreements(instances),
    incompleteCount: instances.length - field.instances.length,
    summary: summaryTable(instances, methods, shift),
    summaryCaption: summaryCaption(shift),
    figures: [
      profileFigure(field, styleOf),
      cactusFigure(field, styleOf),
      dimensionFigure(instances, methods, styleOf),
      rootGapFigure(instances, methods, styleOf),
    ].filter((figure) => figure !== undefined),
    times: timeTable(instances, methods),
    runs: runTable(instances, methods),
  };
}
