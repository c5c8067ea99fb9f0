import * as Plot from "@observablehq/plot";
import type { ReportedMethod } from "../results.js";
import { panelGroups, scoresOf, type ScoredInstance } from "../scores.js";
import { greatest, quantile } from "../statistics.js";
import { composeSvg, label, textWidth, type Panel } from "../../plot/svg.js";
import { AXIS_WIDTH, axisTitle, FIGURE_WIDTH, frame, MAX_LABEL_LENGTH } from "./style.js";
import type { Figure, StyleOf } from "./style.js";

const ROW_HEIGHT = 24;
const PANEL_GAP = 10;
const MARGINS = { marginTop: 26, marginRight: 24, marginBottom: 40 };

interface Box {
  readonly method: string;
  /** The least gap, the three quartiles and the greatest, in per cent. */
  readonly quantiles: readonly number[];
}

/** Only instances on which each method that reports root bounds has one, so that boxes compare. */
function boxesOf(instances: readonly ScoredInstance[], methods: readonly string[]): Box[] {
  const hasGap = ({ scores }: ScoredInstance, method: string): boolean =>
    scores.get(method)?.rootGap !== undefined;
  const reporting = methods.filter((method) => instances.some((one) => hasGap(one, method)));
  const shared = instances.filter((one) => reporting.every((method) => hasGap(one, method)));
  if (shared.length === 0) return [];
  return reporting.map((method) => {
    const gaps = scoresOf(shared, method).map(({ rootGap = 0 }) => 100 * rootGap);
    return { method, quantiles: [0, 0.25, 0.5, 0.75, 1].map((share) => quantile(gaps, share)) };
  });
}

function boxMarks({ method, quantiles }: Box, row: number, styleOf: StyleOf): Plot.Markish[] {
  const [low, lower, middle, upper, high] = quantiles;
  const { colour } = styleOf(method);
  const at = { y: () => row, stroke: colour };
  const box = { ...at, x1: lower, x2: upper, insetTop: 3, insetBottom: 3 };
  return [
    Plot.ruleY([row], { ...at, x1: low, x2: high, strokeWidth: 1.25 }),
    Plot.tickX([low, high], { ...at, insetTop: 6, insetBottom: 6, strokeWidth: 1.25 }),
    Plot.barX([row], { ...box, fill: "white" }),
    Plot.barX([row], { ...box, fill: colour, fillOpacity: 0.25 }),
    Plot.tickX([middle], { ...at, insetTop: 3, insetBottom: 3, strokeWidth: 2.5 }),
  ];
}

export function rootGapFigure(
  instances: readonly ScoredInstance[],
  methods: readonly ReportedMethod[],
  styleOf: StyleOf,
): Figure | undefined {
  const names = methods.map(({ name }) => name);
  const labelWidth = greatest(names.map((name) => textWidth(label(name, MAX_LABEL_LENGTH))));
  const panels: Panel[] = [];
  let top = 0;
  for (const [family, group] of panelGroups(instances)) {
    const boxes = boxesOf(group, names);
    if (boxes.length === 0) continue;
    const height = ROW_HEIGHT * boxes.length + MARGINS.marginTop + MARGINS.marginBottom;
    const widest = greatest(boxes.flatMap(({ quantiles }) => quantiles));
    const heading = { text: () => label(family, 60), dy: -17, fontWeight: "bold" };
    const options = {
      width: FIGURE_WIDTH,
      height,
      ...MARGINS,
      marginLeft: Math.max(AXIS_WIDTH, labelWidth + 16),
      x: {
        ...axisTitle("Root gap (%)"),
        domain: [0, Math.max(widest, 1)],
        nice: true,
        grid: true,
        inset: 8,
      },
      y: {
        type: "band" as const,
        label: null,
        tickSize: 0,
        tickFormat: (row: number) => label(boxes[row].method, MAX_LABEL_LENGTH),
      },
      marks: [
        frame(),
        Plot.text([0], { ...heading, frameAnchor: "top" }),
        boxes.map((box, row) => boxMarks(box, row, styleOf)),
      ],
    };
    panels.push({ left: 0, top, options });
    top += height + PANEL_GAP;
  }
  if (panels.length === 0) return undefined;
  const title = "Root gaps";
  const caption =
    "How far the first relaxation's bound is from the proven optimum, as a share of " +
    "max(1, |optimum|). Boxes show the quartiles and whiskers the extremes. Smaller is tighter.";
  return { name: "root-gaps", title, caption, svg: composeSvg(title, panels) };
}
