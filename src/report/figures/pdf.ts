import { createRequire } from "node:module";
import PdfDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";
import type { Figure } from "./style.js";

const POINTS_PER_PIXEL = 72 / 96;

/** Publishers want fonts embedded. This one is as wide as Helvetica, and has Greek and Cyrillic. */
function fontFile(bold: boolean, italic: boolean): string {
  const style = `${bold ? "Bold" : ""}${italic ? "Oblique" : ""}`;
  const name = `DejaVuSansCondensed${style && `-${style}`}.ttf`;
  return createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}`);
}

/** One page of the figure's size, as vectors. The same figure always gives the same bytes. */
export function toPdf({ title, svg }: Figure): Uint8Array {
  const [, ...pixels] = /viewBox="0 0 (\S+) (\S+)"/.exec(svg)!;
  const [width, height] = pixels.map((each) => Number(each) * POINTS_PER_PIXEL);
  const info = { Title: title, Creator: "qlac", CreationDate: new Date(0) };
  const document = new PdfDocument({ size: [width, height], font: fontFile(false, false), info });
  drawSvg(document, svg, 0, 0, {
    width,
    height,
    fontCallback: (_, bold, italic) => fontFile(bold, italic),
  });
  document.end();
  return document.read() as Buffer;
}
