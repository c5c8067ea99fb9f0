import * as Plot from "@observablehq/plot";
import { composeSvg, label, PALETTE, textWidth, type Panel } from "../../plot/svg.js";

/** At 96 to the inch, this fills a page's text width and sets the labels at about 8 points. */
export const FIGURE_WIDTH = 680;
export const AXIS_WIDTH = 56;
export const MAX_LABEL_LENGTH = 36;

const DASHES = ["none", "7 3", "2 2.5", "8 3 2 3", "12 3"];
const SYMBOLS = ["circle", "square", "triangle", "diamond", "star", "wye"] as const;
const LEGEND = { line: 28, gap: 6, spacing: 18, rowHeight: 19 };
/** A curve with more steps than this is no clearer, only larger. */
const MAX_STEPS = 600;

export interface Figure {
  /** Of its file, without the ending. */
  readonly name: string;
  readonly title: string;
  readonly caption: string;
  readonly svg: string;
}

interface SeriesStyle {
  readonly colour: string;
  readonly dash: string;
  readonly symbol: (typeof SYMBOLS)[number];
}

export type StyleOf = (method: string) => SeriesStyle;

/** A method looks the same in every figure, and differs from the others in grey print too. */
export function stylesFor(methods: readonly string[]): StyleOf {
  return (method) => {
    const place = methods.indexOf(method);
    return {
      colour: PALETTE[place % PALETTE.length],
      dash: DASHES[place % DASHES.length],
      symbol: SYMBOLS[place % SYMBOLS.length],
    };
  };
}

export function lineStyle({ colour, dash }: SeriesStyle): Plot.LineOptions {
  return { stroke: colour, strokeDasharray: dash, strokeWidth: 1.75, strokeLinecap: "butt" };
}

export function dotStyle({ colour, symbol }: SeriesStyle, filled = true): Plot.DotOptions {
  return { symbol, r: 3.4, stroke: colour, strokeWidth: 1.25, fill: filled ? colour : "white" };
}

/** Rows of samples across the top of a figure. */
export function legend(methods: readonly string[], styleOf: StyleOf, withDots: boolean): Panel {
  let [x, y] = [AXIS_WIDTH, LEGEND.rowHeight / 2 + 4];
  const marks = methods.flatMap((method) => {
    const text = label(method, MAX_LABEL_LENGTH);
    const width = LEGEND.line + LEGEND.gap + textWidth(text);
    if (x + width > FIGURE_WIDTH) [x, y] = [AXIS_WIDTH, y + LEGEND.rowHeight];
    const start = x;
    const at = (...offsets: number[]): number[][] => offsets.map((offset) => [start + offset, y]);
    x += width + LEGEND.spacing;
    return [
      Plot.line(at(0, LEGEND.line), lineStyle(styleOf(method))),
      withDots ? Plot.dot(at(LEGEND.line / 2), dotStyle(styleOf(method))) : null,
      Plot.text(at(LEGEND.line + LEGEND.gap), { text: () => text, textAnchor: "start" }),
    ];
  });
  const pixels = { type: "identity", axis: null } as const;
  const height = Math.ceil(y + LEGEND.rowHeight / 2);
  return { left: 0, top: 0, options: { width: FIGURE_WIDTH, height, x: pixels, y: pixels, marks } };
}

export function footnote(text: string, top: number): Panel {
  const mark = Plot.text([text], { frameAnchor: "left", dx: AXIS_WIDTH, fontStyle: "italic" });
  return { left: 0, top, options: { width: FIGURE_WIDTH, height: 24, margin: 0, marks: [mark] } };
}

/** A figure of one plot at the full width, below its legend. */
export function singlePanelSvg(title: string, key: Panel, plot: Plot.PlotOptions): string {
  const margins = { marginTop: 8, marginRight: 24, marginBottom: 42, marginLeft: AXIS_WIDTH };
  const options = { width: FIGURE_WIDTH, height: 330, inset: 8, grid: true, ...margins, ...plot };
  return composeSvg(title, [key, { left: 0, top: key.options.height, options }]);
}

export function axisTitle(text: string): Plot.ScaleOptions {
  return { label: text, labelAnchor: "center", labelArrow: "none", tickSize: 4 };
}

const plainNumber = (value: number): string =>
  value.toLocaleString("en-US", { maximumSignificantDigits: 6 });

/** A log scale that ends on round values, with a tick at each power of ten. */
export function logScale(low: number, high: number): Plot.ScaleOptions & { domain: number[] } {
  const first = Math.floor(Math.log10(low));
  const powers = Array.from(
    { length: Math.max(1, Math.ceil(Math.log10(high)) - first) + 1 },
    (_, index) => first + index,
  );
  const round = powers.flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
  const start = round.findLastIndex((value) => value <= low);
  const end = round.findIndex((value, index) => value >= high && index > start);
  const inside = round.slice(start, end + 1);
  const ticks = inside.length <= 10 ? inside : inside.filter((_, at) => (start + at) % 3 === 0);
  return { type: "log", domain: [round[start], round[end]], ticks, tickFormat: plainNumber };
}

/** Whole numbers where the values are, and never so many that they touch. */
export function countTicks(values: readonly number[], most: number): Plot.ScaleOptions {
  return { ticks: values.length <= most ? values : Math.ceil(most / 2), tickFormat: plainNumber };
}

/** Evenly spaced points of a long curve, with both its ends. */
export function thinned<Point>(points: readonly Point[]): Point[] {
  const stride = Math.ceil(points.length / MAX_STEPS);
  return points.filter((_, index) => index % stride === 0 || index === points.length - 1);
}

export const frame = (): Plot.Markish => Plot.frame({ strokeWidth: 0.75 });
