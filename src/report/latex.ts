import { timeOrStatus } from "./listings.js";
import type { ReportedMethod } from "./results.js";
import type { ScoredInstance } from "./scores.js";
import { bestSeconds } from "./summary.js";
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
  const alignment = columns.map(({ kind }) => (kind === "text" ? "l" : "r")).join("");
  return tabular(comment, alignment, [line(columns.map(({ title }) => title)), ...body]);
}

/** A row for each instance, with its optimum, and each method's time and nodes. */
export function instancesToLatex(
  instances: readonly ScoredInstance[],
  methods: readonly ReportedMethod[],
): string {
  const line = (cells: readonly string[]): string => `${cells.join(" & ")} \\\\`;
  const value = (number?: number): string =>
    formatCell(number ?? null, "value").replace(/^-/, "$$-$$");
  const body = instances.flatMap((instance, index) => {
    const { name, family, dimension, optimum, scores } = instance;
    const cells = methods.flatMap((method) => {
      const score = scores.get(method.name);
      const time = formatCell(timeOrStatus(score) ?? null, "measurement");
      const isFastest = score?.solved && score.seconds === bestSeconds(instance);
      return [isFastest ? `\\textbf{${time}}` : time, formatCell(score?.nodes ?? null, "count")];
    });
    const row = line([escapeLatex(name), value(dimension), value(optimum), ...cells]);
    return family === instances[index - 1]?.family ? [row] : ["\\midrule", row];
  });
  const comment = "Times are in seconds, and the least of each instance is in bold.";
  return tabular(comment, `lrr${"rr".repeat(methods.length)}`, [
    line(["", "", "", ...methods.map(({ name }) => `\\multicolumn{2}{c}{${escapeLatex(name)}}`)]),
    methods.map((_, k) => `\\cmidrule(lr){${2 * k + 4}-${2 * k + 5}}`).join(" "),
    line(["Instance", "Dimension", "Optimum", ...methods.flatMap(() => ["Time", "Nodes"])]),
    ...body,
  ]);
}

function tabular(comment: string, alignment: string, lines: readonly string[]): string {
  return [
    "% Needs \\usepackage{booktabs}.",
    `% ${comment}`,
    `\\begin{tabular}{${alignment}}`,
    "\\toprule",
    ...lines,
    "\\bottomrule",
    "\\end{tabular}\n",
  ].join("\n");
}
