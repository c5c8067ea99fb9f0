import * as Plot from "@observablehq/plot";
import { indicesText } from "../model/keys.js";
import type { Model, Origin } from "../model/model.js";
import { label, PALETTE, type PanelOptions } from "./svg.js";
import type { Answer } from "../solve/answer.js";
import { fail } from "../syntax/diagnostic.js";
import { shortNumber, withKey, type KeyEntry, type Page } from "./key.js";
import { TREE_HINT } from "./plane.js";
import { Slice, type Plane } from "./slice.js";
import { trace, type Field, type Path, type Traced } from "./trace.js";

const SIDE = 360;
const MARGINS = { marginTop: 10, marginRight: 16, marginBottom: 44, marginLeft: 58 };
/** A window keeps its true proportions while one side is at most this many times the other. */
const MOST_STRETCH = 2;
const MAX_SAMPLE_COST = 200_000;

const INK = "#222222";
const GOLD = "#f0c75e";
const CURVE_COLOURS = PALETTE.filter((colour) => colour !== INK && colour !== "#e69f00");
const DASHES = ["none", "7 3", "8 3 2 3"];
const DOMAIN = { fill: "#eeeeee", stroke: "#999999", strokeWidth: 0.75 };
const REGION = { fill: GOLD, stroke: "#a87b00", strokeWidth: 0.75 };
const ARC = { stroke: GOLD, strokeWidth: 7, strokeLinecap: "round" };
const POINT = { r: 4.5, ...REGION };
const LEVEL = { stroke: "#555555", strokeWidth: 1, strokeDasharray: "1 3" };
const OPTIMUM = {
  symbol: "star",
  r: 6,
  fill: INK,
  stroke: "white",
  strokeWidth: 1.5,
  paintOrder: "stroke",
} as const;

/** What a picture shows of an answer. */
export type Ending = Pick<Answer, "status" | "objective" | "values">;

/** A mark and its line in the key. */
type Layer = KeyEntry & { readonly mark: Plot.Markish };

/** The domain, each equation's curve, the solution set and the optimum, on a plane. */
export function pictureSvg(page: Page, model: Model, plane: Plane, answer: Ending): string {
  const slice = new Slice(model, plane);
  if (slice.cost > MAX_SAMPLE_COST) {
    const message = `the model is past the limit of ${MAX_SAMPLE_COST.toLocaleString("en-US")} terms for a picture`;
    fail("cannot-plot", message, undefined, TREE_HINT);
  }
  const traced = trace(slice, answer.objective);
  const layers = [
    ...areaLayer("domain", traced.domain, plane, DOMAIN),
    ...solutionLayers(traced, plane),
    ...equationLayers(slice, traced),
    ...lineLayer("level of the objective", traced.objectiveLevel, LEVEL),
    ...answerLayer(plane, answer),
  ];
  return withKey(page, mainPanel(model, plane, layers), layers, remarksOn(model, answer));
}

function mainPanel(model: Model, { axes, window }: Plane, layers: readonly Layer[]): PanelOptions {
  const [across, up] = window.map(([low, high]) => high - low);
  const ratio = Math.max(across / up, up / across) <= MOST_STRETCH ? up / across : 1;
  const [xName, yName] = axes.map((axis) => label(model.variables[axis].name, 40));
  const scale = (k: number): Plot.ScaleOptions => ({
    domain: window[k],
    ticks: 7,
    tickSize: 4,
    tickFormat: shortNumber,
    label: null,
  });
  const marks = [
    layers.map(({ mark }) => mark),
    Plot.frame({ strokeWidth: 0.75 }),
    Plot.text([xName], {
      frameAnchor: "bottom",
      dy: MARGINS.marginBottom - 6,
      fontStyle: "italic",
    }),
    Plot.text([yName], {
      frameAnchor: "left",
      dx: 12 - MARGINS.marginLeft,
      rotate: -90,
      textAnchor: "middle",
      fontStyle: "italic",
    }),
  ];
  const width = Math.round(SIDE / Math.max(1, ratio)) + MARGINS.marginLeft + MARGINS.marginRight;
  const height = Math.round(SIDE * Math.min(1, ratio)) + MARGINS.marginTop + MARGINS.marginBottom;
  return { width, height, ...MARGINS, x: scale(0), y: scale(1), marks };
}

function areaLayer(
  text: string,
  { size, values }: Field,
  { window }: Plane,
  area: typeof DOMAIN,
): Layer[] {
  // Lone samples inside are those that happen to lie on a curve.
  if (
    !values.some((value, node) =>
      [value, values[node + 1], values[node + size]].every((each) => each >= 0),
    )
  )
    return [];
  // Plot takes each sample for the middle of a cell, so the outermost half cells are clipped.
  const [[x1, x2], [y1, y2]] = window.map(([low, high]) => {
    const half = (high - low) / (size - 1) / 2;
    return [low - half, high + half];
  });
  const grid = { width: size, height: size, x1, x2, y1, y2, thresholds: [0], clip: true };
  return [{ text, area, mark: Plot.contour(values, { ...grid, ...area }) }];
}

function lineLayer(text: string, paths: readonly Path[], line: Plot.LineOptions): Layer[] {
  const withBreaks = paths.flatMap((path) => [...path, [NaN, NaN]]);
  return paths.length === 0 ? [] : [{ text, line, mark: Plot.line(withBreaks, line) }];
}

function solutionLayers({ region, arcs, points }: Traced, plane: Plane): Layer[] {
  const dots =
    points.length === 0
      ? []
      : [{ text: "isolated solutions", dot: POINT, mark: Plot.dot(points, POINT) }];
  const area = areaLayer("solution set", region, plane, REGION);
  return [
    ...area,
    ...lineLayer(area.length > 0 ? "solutions on a curve" : "solution set", arcs, ARC),
    ...dots,
  ];
}

function statementText({ span, label: name }: Origin): string {
  return name ?? span.source.text.slice(span.start, span.end).replace(/\s+/g, " ");
}

function roundText(origin: Origin): string {
  const indices = indicesText(origin.indices ?? {});
  if (indices.length === 0) return statementText(origin);
  return `${statementText(origin).replace(/^forall [^:]*: /, "")} (${indices})`;
}

/** Each ground constraint has its own colour while there are enough, and then each statement. */
function equationLayers({ equations }: Slice, { curves }: Traced): Layer[] {
  const groupedBy = (textOf: (origin: Origin) => string): [string, Path[]][] => {
    const groups = new Map<string, Path[]>();
    equations.forEach(({ origin }, k) => {
      if (curves[k].length > 0)
        groups.set(textOf(origin), [...(groups.get(textOf(origin)) ?? []), ...curves[k]]);
    });
    return [...groups];
  };
  const groups = [groupedBy(roundText), groupedBy(statementText)].find(
    (each, k) => each.length <= CURVE_COLOURS.length * (k === 0 ? 1 : DASHES.length),
  );
  return (groups ?? groupedBy(() => "equations")).flatMap(([text, paths], k) =>
    lineLayer(text, paths, {
      stroke: CURVE_COLOURS[k % CURVE_COLOURS.length],
      strokeDasharray: DASHES[k % DASHES.length],
      strokeWidth: 1.5,
      strokeLinecap: "butt",
    }),
  );
}

function answerLayer({ axes, held }: Plane, { status, values, objective }: Ending): Layer[] {
  if (!values) return [];
  const name = status === "optimal" ? "optimum" : "best point found";
  const text =
    objective === undefined ? "the solution found" : `${name}, ${shortNumber(objective)}`;
  return [
    {
      text,
      dot: OPTIMUM,
      mark: Plot.dot([axes.map((axis) => held[axis])], { ...OPTIMUM, clip: true }),
    },
  ];
}

function remarksOn({ variables }: Model, { status, values }: Ending): string[] {
  const remarks =
    status === "infeasible" || status === "unbounded" ? [`The model is ${status}.`] : [];
  if (variables.length === 2) return remarks;
  return [...remarks, `Other variables are held ${values ? "at the star" : "nearest to 0"}.`];
}
