import railroad, { type Piece } from "railroad-diagrams";
import type { Term } from "./rules.js";

const TITLE_HEIGHT = 28;

const STYLE = `path { fill: none; stroke: #444; stroke-width: 2 }
rect { fill: #fff; stroke: #444; stroke-width: 2 }
rect[rx] { fill: #e3eefb }
text { font: 14px monospace; text-anchor: middle }
.title { font: bold 16px sans-serif; text-anchor: start }
.paper { stroke: none }`;

function pieceOf(term: Term): Piece {
  switch (term.kind) {
    case "literal":
      return railroad.Terminal(term.text);
    case "reference":
      return railroad.NonTerminal(term.text);
    case "sequence":
      return railroad.Sequence(...term.terms.map(pieceOf));
    case "choice":
      return railroad.Choice(0, ...term.terms.map(pieceOf));
    case "optional":
      return railroad.Optional(pieceOf(term.term));
    case "repeated":
      return railroad.OneOrMore(pieceOf(term.term), term.separator && pieceOf(term.separator));
  }
}

/** One picture with the diagram of each rule under its name. */
export function drawDiagrams(rules: readonly [string, Term][]): string {
  let [width, height] = [0, 0];
  const sections = rules.map(([name, term]) => {
    const diagram = railroad.Diagram(pieceOf(term));
    height += TITLE_HEIGHT;
    const title = `<text class="title" x="20" y="${height}">${name}</text>`;
    // A diagram knows its size only once it has been printed.
    const drawing = diagram.toString().replaceAll("\n", "");
    const section = `${title}<g transform="translate(0 ${height})">${drawing}</g>`;
    width = Math.max(width, Number(diagram.attrs.width));
    height += Number(diagram.attrs.height);
    return section;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">`,
    "<title>The grammar of QLA, generated from the parser by `npm run grammar`</title>",
    `<style>${STYLE}</style>`,
    `<rect class="paper" width="100%" height="100%"/>`,
    ...sections,
    "</svg>\n",
  ].join("\n");
}
