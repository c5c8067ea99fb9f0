import * as Plot from "@observablehq/plot";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useWindowEvent } from "../window-events.js";
import type { Sample } from "../work/use-runner.js";

const HEIGHT = 190;

function chartOf(samples: readonly Sample[], width: number): Element {
  const series = (y: "objective" | "bound", colour: string): Plot.Markish => {
    const known = samples.filter((sample) => sample[y] !== undefined);
    // A bound that is known only at the end makes no line.
    const dotted =
      y === "bound"
        ? known.slice(-1)
        : known.filter((sample, k) => sample[y] !== known[k - 1]?.[y]);
    return [
      Plot.line(known, { x: "seconds", y, stroke: colour, strokeWidth: 2, curve: "step-after" }),
      Plot.dot(dotted, { x: "seconds", y, fill: colour, r: 3 }),
    ];
  };
  const gap = { x: "seconds", y1: "bound", y2: "objective", curve: "step-after" } as const;
  return Plot.plot({
    width,
    height: HEIGHT,
    marginLeft: 64,
    marginBottom: 34,
    ariaLabel: "The best value and the bound against time",
    style: { fontSize: "11px" },
    x: { label: "seconds", zero: true, labelArrow: "none", ticks: width / 90 },
    y: { label: null, grid: true, nice: true, ticks: 5, tickFormat: ".6~g" },
    marks: [
      Plot.areaY(samples, { ...gap, fill: "currentColor", fillOpacity: 0.06 }),
      series("bound", "var(--bound)"),
      series("objective", "var(--accent)"),
    ],
  });
}

export function Convergence({ samples }: { samples: readonly Sample[] }): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const draw = (): void =>
    frame.current!.replaceChildren(chartOf(samples, frame.current!.clientWidth));
  useLayoutEffect(draw, [samples]);
  useWindowEvent("resize", draw);
  return (
    <figure class="convergence">
      <figcaption>
        <span class="best">best value</span> <span class="bound">proven bound</span>
      </figcaption>
      <div ref={frame} />
    </figure>
  );
}
