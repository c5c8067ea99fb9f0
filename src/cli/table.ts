import { widthOf } from "./width.js";

/** Lines of aligned cells. The first `textColumns` are aligned left and the others right. */
export function alignColumns(rows: readonly (readonly string[])[], textColumns: number): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, widthOf(row[column])), 0),
  );
  const pad = (cell: string, column: number): string => {
    const padding = " ".repeat(widths[column] - widthOf(cell));
    return column < textColumns ? cell + padding : padding + cell;
  };
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

export const indent = (line: string): string => `  ${line}`;
