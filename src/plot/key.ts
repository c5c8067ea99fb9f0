import * as Plot from "@observablehq/plot";
import { composeSvg, label, textWidth, type Panel, type PanelOptions } from "./svg.js";

const ROW_HEIGHT = 20;
const SAMPLE_WIDTH = 24;
const GAP = 8;
const MAX_LABEL_LENGTH = 56;

/** How something is drawn, in the picture and in its key. */
type Look =
  | { readonly area: Plot.RectOptions }
  | { readonly line: Plot.LineOptions }
  | { readonly dot: Plot.DotOptions };

export type KeyEntry = Look & { readonly text: string };

function sampleOf(look: Look, y: number): Plot.Markish {
  if ("area" in look) {
    return Plot.rect([0], { x1: 1, x2: SAMPLE_WIDTH, y1: y - 6, y2: y + 6, ...look.area });
  }
  if ("dot" in look) return Plot.dot([[SAMPLE_WIDTH / 2, y]], look.dot);
  return Plot.line(
    [2, SAMPLE_WIDTH - 1].map((x) => [x, y]),
    look.line,
  );
}

export interface Page {
  readonly title: string;
  /** By default it stands beside the picture. */
  readonly key?: "below";
}

/** A picture and its key, as an SVG file. */
export function withKey(
  page: Page,
  main: PanelOptions,
  entries: readonly KeyEntry[],
  remarks: readonly string[],
): string {
  const { width, height, marginLeft = 0, marginTop = 0 } = main;
  const [left, top] = page.key === "below" ? [marginLeft, height + GAP] : [width, marginTop];
  return composeSvg(page.title, [
    { left: 0, top: 0, options: main },
    keyPanel(entries, remarks, left, top),
  ]);
}

/** A column of samples with their names, and remarks below it. */
export function keyPanel(
  entries: readonly KeyEntry[],
  remarks: readonly string[],
  left: number,
  top: number,
): Panel {
  const texts = entries.map(({ text }) => label(text, MAX_LABEL_LENGTH));
  const middleOf = (row: number): number => (row + 0.5) * ROW_HEIGHT;
  const written = (text: string, x: number, y: number, fontStyle?: string): Plot.Markish =>
    Plot.text([[x, y]], { text: () => text, textAnchor: "start", fontStyle });
  const marks = [
    entries.map((entry, row) => sampleOf(entry, middleOf(row))),
    texts.map((text, row) => written(text, SAMPLE_WIDTH + GAP, middleOf(row))),
    remarks.map((text, row) => written(text, 1, middleOf(entries.length + 0.5 + row), "italic")),
  ];
  const width = Math.ceil(SAMPLE_WIDTH + GAP + Math.max(...[...texts, ...remarks].map(textWidth)));
  const height = (entries.length + remarks.length + 1) * ROW_HEIGHT;
  const pixels = { type: "identity", axis: null } as const;
  return { left, top, options: { width, height, x: pixels, y: pixels, marks } };
}

export function shortNumber(value: number): string {
  return String(Number(value.toPrecision(6)) + 0).replace("-", "−");
}
