// Observable Plot draws into a DOM; linkedom lends it one. What comes out is a plain SVG file, with
// no style sheet and no HTML, so that Inkscape and LaTeX read it as a browser does.
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";

const FONT_SIZE = 12;

/** Okabe and Ito's colours, which stay apart for colour-blind readers, without the pale yellow. */
export const PALETTE = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#222222",
];

export type PanelOptions = Plot.PlotOptions & { readonly width: number; readonly height: number };

export interface Panel {
  readonly left: number;
  readonly top: number;
  readonly options: PanelOptions;
}

/** About how wide a label is set. There is no font to measure it with. */
export const textWidth = (text: string): number => 0.56 * FONT_SIZE * [...text].length;

/** Makes a name fit for a label: no longer than it has room for, and free of what XML forbids. */
export function label(name: string, maxLength: number): string {
  const characters = [...name.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD")];
  if (characters.length <= maxLength) return characters.join("");
  // Names in a series often differ only at the end.
  const half = Math.floor((maxLength - 1) / 2);
  return `${characters.slice(0, half).join("")}…${characters.slice(-half).join("")}`;
}

/**
 * Sets plots side by side in one picture, which is as large as they need. Give users' names only
 * to text marks and tick formats: linkedom escapes text for XML, but not attributes.
 */
export function composeSvg(title: string, panels: readonly Panel[]): string {
  const { document } = parseHTML("<html></html>");
  const create = (tag: string, attributes: Record<string, string | number> = {}): Element => {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
    return element;
  };
  const width = panels.reduce((most, { left, options }) => Math.max(most, left + options.width), 0);
  const height = panels.reduce((most, { top, options }) => Math.max(most, top + options.height), 0);
  const picture = create("svg", {
    xmlns: "http://www.w3.org/2000/svg",
    role: "img",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    color: "#222222",
    fill: "currentColor",
    "font-family": "Helvetica, Arial, sans-serif",
    "font-size": FONT_SIZE,
    "text-anchor": "middle",
  });
  picture.appendChild(create("title")).textContent = label(title, Infinity);
  picture.append(create("rect", { width, height, fill: "white" }));
  for (const { left, top, options } of panels) {
    const plot = Plot.plot({ ...options, document });
    plot.querySelector("style")?.remove();
    const group = picture.appendChild(create("g", { transform: `translate(${left},${top})` }));
    group.append(...Array.from(plot.children));
  }
  return `${picture.outerHTML}\n`;
}
