import { formatCell, type Table } from "./table.js";

const COMMANDS: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "`": "\\textasciigrave{}",
  '"': "\\texttt{\\char34}",
};

/** Braces keep `[` and `*` from being read as part of the `\\` before them, and `--` from fusing. */
function escapeLatex(text: string): string {
  return text.replace(/\p{Cc}/gu, " ").replace(/[\\~^<>|`"#$%&_{}[\]*]|-(?=-)/g, (character) => {
    if ("#$%&_{}".includes(character)) return `\\${character}`;
    return COMMANDS[character] ?? `{${character}}`;
  });
}

/** A `tabular` in the booktabs style. A rule starts each run of lines with the same first cell. */
export function toLatex({ columns, rows }: Table, comment: string): string {
  const line = (cells: readonly string[]): string => `${cells.map(escapeLatex).join(" & ")} \\\\`;
  const body = rows.flatMap((row, index) => {
    const [first, ...others] = row.map((cell, at) => formatCell(cell, columns[at].kind));
    const startsGroup = row[0] !== rows[index - 1]?.[0];
    return startsGroup ? ["\\midrule", line([first, ...others])] : [line(["", ...others])];
  });
  return [
    "% Needs \\usepackage{booktabs}.",
    `% ${comment}`,
    `\\begin{tabular}{${columns.map(({ kind }) => (kind === "text" ? "l" : "r")).join("")}}`,
    "\\toprule",
    line(columns.map(({ title }) => title)),
    ...body,
    "\\bottomrule",
    "\\end{tabular}\n",
  ].join("\n");
}
