import * as Plot from "@observablehq/plot";
import { scoresOf, type Field } from "../scores.js";
import { ascending, greatest, least } from "../statistics.js";
import { axisTitle, countTicks, dotStyle, frame, legend, singlePanelSvg } from "./style.js";
import { lineStyle, logScale, thinned, type Figure, type StyleOf } from "./style.js";

/** A longer curve gets a symbol only at every so many points. */
const MAX_DOTS = 40;

export function cactusFigure({ methods, instances }: Field, styleOf: StyleOf): Figure | undefined {
  const curves = methods.map((method) => {
    const solved = scoresOf(instances, method).filter((score) => score.solved);
    const times = ascending(solved.map(({ seconds }) => seconds));
    return thinned(times.map((seconds, index) => [index + 1, seconds]));
  });
  const times = curves.flat().map(([, seconds]) => seconds);
  if (times.length === 0) return undefined;
  const marks = curves.flatMap((points, index) => {
    const stride = Math.ceil(points.length / MAX_DOTS);
    const dots = points.filter((_, at) => (points.length - 1 - at) % stride === 0);
    const style = styleOf(methods[index]);
    return [Plot.line(points, lineStyle(style)), Plot.dot(dots, dotStyle(style))];
  });
  const counts = Array.from({ length: instances.length + 1 }, (_, count) => count);
  const options = {
    x: {
      ...axisTitle("Instances solved"),
      ...countTicks(counts, 14),
      domain: [0, instances.length],
    },
    y: { ...axisTitle("Time (s)"), ...logScale(least(times), greatest(times)) },
    marks: [frame(), marks],
  };
  const title = "Cactus plot";
  const caption =
    "Each method's solving times in rising order: how many instances it solves if each may take " +
    "a given time. Lower and further right is better.";
  const svg = singlePanelSvg(title, legend(methods, styleOf, true), options);
  return { name: "cactus", title, caption, svg };
}
