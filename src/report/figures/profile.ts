// Dolan and Moré's performance profile. With r(p, s) the time of method s on instance p over the
// least time of any method on p, or infinity if s did not solve p, the curve of s is
// ρ(τ) = |{p : r(p, s) ≤ τ}| / |instances|.
import * as Plot from "@observablehq/plot";
import { scoresOf, type Field } from "../scores.js";
import { ascending, greatest } from "../statistics.js";
import { bestSeconds } from "../summary.js";
import { axisTitle, frame, legend, singlePanelSvg, lineStyle, logScale, thinned } from "./style.js";
import type { Figure, StyleOf } from "./style.js";

type Step = [ratio: number, share: number];

/** The corners of ρ, from τ = 1. */
export function profileSteps({ instances }: Field, method: string): Step[] {
  const ratios = scoresOf(instances, method).flatMap(({ solved, seconds }, index) =>
    solved ? seconds / bestSeconds(instances[index]) : [],
  );
  const shares = new Map([[1, 0]]);
  ascending(ratios).forEach((ratio, index) => shares.set(ratio, (index + 1) / instances.length));
  return [...shares];
}

export function profileFigure(field: Field, styleOf: StyleOf): Figure | undefined {
  if (field.instances.length === 0) return undefined;
  const curves = field.methods.map((method) => thinned(profileSteps(field, method)));
  const x = logScale(1, 1.1 * greatest(curves.flat().map(([ratio]) => ratio)));
  const lines = curves.map((steps, index) =>
    Plot.line([...steps, [x.domain[1], steps[steps.length - 1][1]]], {
      ...lineStyle(styleOf(field.methods[index])),
      curve: "step-after",
    }),
  );
  const options = {
    x: { ...x, ...axisTitle("Factor τ of the fastest method's time") },
    y: { ...axisTitle("Share of instances"), domain: [0, 1], ticks: 5, tickFormat: ".0%" },
    marks: [frame(), lines],
  };
  const title = "Performance profile";
  const caption =
    "The share of the instances that each method solves within a factor τ of the fastest method " +
    "(Dolan and Moré). Higher is better.";
  const svg = singlePanelSvg(title, legend(field.methods, styleOf, false), options);
  return { name: "profile", title, caption, svg };
}
