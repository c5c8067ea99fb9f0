import { findDisagreements, type Disagreement } from "./disagreements.js";
import { cactusFigure } from "./figures/cactus.js";
import { dimensionFigure } from "./figures/dimension.js";
import { profileFigure } from "./figures/profile.js";
import { rootGapFigure } from "./figures/root-gap.js";
import { stylesFor, type Figure } from "./figures/style.js";
import { runTable, timeTable } from "./listings.js";
import type { Results } from "./results.js";
import { fieldOf, scoreInstances } from "./scores.js";
import { summaryCaption, summaryTable } from "./summary.js";
import type { Table } from "./table.js";

/** All that is said about some results, in no particular format. */
export interface Report {
  readonly results: Results;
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

/** `shift` is that of the geometric mean of times, in seconds. */
export function buildReport(results: Results, shift: number): Report {
  const { methods } = results;
  const instances = scoreInstances(results);
  const field = fieldOf(instances, methods);
  const styleOf = stylesFor(field.methods);
  return {
    results,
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
