import * as Plot from "@observablehq/plot";
import type { ReportedMethod } from "../results.js";
import { fieldOf, panelGroups, scoresOf, type Field, type ScoredInstance } from "../scores.js";
import { ascending, geometricMean, greatest, groupBy, least } from "../statistics.js";
import { composeSvg, label, type PanelOptions } from "../../plot/svg.js";
import {
  AXIS_WIDTH,
  axisTitle,
  countTicks,
  dotStyle,
  FIGURE_WIDTH,
  footnote,
  frame,
  legend,
  lineStyle,
  logScale,
  type Figure,
  type StyleOf,
} from "./style.js";

const PANEL_GAP = 14;
const HOLLOW_NOTE = "Hollow symbols include unsolved instances, counted as the time limit.";

interface Point {
  readonly dimension: number;
  readonly mean: number;
  readonly low: number;
  readonly high: number;
  readonly allSolved: boolean;
}

interface FamilyCurves {
  readonly family: string;
  readonly curves: readonly { readonly method: string; readonly points: readonly Point[] }[];
}

function curvesOf({ methods, instances }: Field): FamilyCurves["curves"] {
  const groups = [...groupBy(instances, ({ dimension }) => dimension ?? 0)];
  groups.sort(([first], [second]) => first - second);
  return methods.map((method) => {
    const points = groups.map(([dimension, group]) => {
      const scores = scoresOf(group, method);
      const times = scores.map(({ seconds }) => seconds);
      const [mean, low, high] = [geometricMean(times), least(times), greatest(times)];
      return { dimension, mean, low, high, allSolved: scores.every(({ solved }) => solved) };
    });
    return { method, points };
  });
}

function marksOf({ curves }: FamilyCurves, styleOf: StyleOf): Plot.Markish[] {
  const position = { x: "dimension", y: "mean" };
  const bands = curves.map(({ method, points }) => {
    const fill = styleOf(method).colour;
    return Plot.areaY(points, { x: "dimension", y1: "low", y2: "high", fill, fillOpacity: 0.13 });
  });
  const lines = curves.map(({ method, points }) => [
    Plot.line(points, { ...position, ...lineStyle(styleOf(method)) }),
    [true, false].map((filled) => {
      const chosen = points.filter(({ allSolved }) => allSolved === filled);
      return Plot.dot(chosen, { ...position, ...dotStyle(styleOf(method), filled) });
    }),
  ]);
  return [bands, lines];
}

function panelOf(
  family: FamilyCurves,
  width: number,
  y: Plot.ScaleOptions,
  withAxis: boolean,
  styleOf: StyleOf,
): PanelOptions {
  const dimensions = ascending(family.curves[0].points.map(({ dimension }) => dimension));
  const heading = label(family.family, Math.floor(width / 8));
  return {
    width: width + (withAxis ? AXIS_WIDTH : 0),
    height: width > 400 ? 340 : 290,
    inset: 10,
    grid: true,
    marginTop: 26,
    marginRight: PANEL_GAP,
    marginBottom: 42,
    marginLeft: withAxis ? AXIS_WIDTH : 0,
    x: { ...axisTitle("Dimension"), ...countTicks(dimensions, Math.floor(width / 26)) },
    y: { ...y, grid: true, ...(withAxis ? axisTitle("Time (s)") : { axis: null }) },
    marks: [
      frame(),
      Plot.text([0], { text: () => heading, frameAnchor: "top", dy: -17, fontWeight: "bold" }),
      marksOf(family, styleOf),
    ],
  };
}

/** A panel for each family whose instances have a dimension, all on one scale of time. */
export function dimensionFigure(
  instances: readonly ScoredInstance[],
  methods: readonly ReportedMethod[],
  styleOf: StyleOf,
): Figure | undefined {
  const sized = instances.filter(({ dimension }) => dimension !== undefined);
  const families = [...panelGroups(sized)].flatMap(([family, group]) => {
    const field = fieldOf(group, methods);
    return field.instances.length > 0 ? { family, curves: curvesOf(field) } : [];
  });
  if (families.length === 0) return undefined;
  const points = families.flatMap(({ curves }) => curves.flatMap((curve) => curve.points));
  const y = logScale(least(points.map(({ low }) => low)), greatest(points.map(({ high }) => high)));
  const key = legend(fieldOf(sized, methods).methods, styleOf, true);
  const columns = families.length === 4 ? 2 : Math.min(families.length, 3);
  const width = Math.floor((FIGURE_WIDTH - AXIS_WIDTH) / columns);
  const panels = families.map((family, index) => {
    const [row, column] = [Math.floor(index / columns), index % columns];
    const options = panelOf(family, width, y, column === 0, styleOf);
    const left = column === 0 ? 0 : AXIS_WIDTH + column * width;
    return { left, top: key.options.height + row * options.height, options };
  });
  const { top, options } = panels[panels.length - 1];
  const complete = points.every(({ allSolved }) => allSolved);
  const notes = complete ? [] : [footnote(HOLLOW_NOTE, top + options.height)];
  const title = "Time against dimension";
  const caption =
    "The geometric mean over the instances of each dimension; the band spans the fastest and the " +
    "slowest of them.";
  return { name: "dimension", title, caption, svg: composeSvg(title, [key, ...panels, ...notes]) };
}
