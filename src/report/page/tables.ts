import { formatCell, type Table } from "../table.js";
import { jsonScript, markup, type Markup } from "./markup.js";

export const PAGE_SIZE = 25;

function bodyOf({ columns, rows }: Table, grouped: boolean): Markup[] {
  return rows.map((row, index) => {
    const continues = grouped && row[0] === rows[index - 1]?.[0];
    const cells = columns.map(({ kind }, at) => {
      const text = continues && at === 0 ? "" : formatCell(row[at], kind);
      return markup`<td class="${kind}">${text}</td>`;
    });
    return markup`<tr${grouped && !continues && markup` class="group"`}>${cells}</tr>\n`;
  });
}

function frameOf(table: Table, heading: (title: string) => Markup, body: Markup[]): Markup {
  const headings = table.columns.map(
    ({ title, kind }) => markup`<th scope="col" class="${kind}">${heading(title)}</th>`,
  );
  return markup`<div class="scroll"><table>
<thead><tr>${headings}</tr></thead>
<tbody>${body}</tbody>
</table></div>`;
}

function withoutEmptyColumns({ columns, rows }: Table): Table {
  const used = columns.map((_, at) => rows.some((row) => row[at] !== null));
  const kept = <Item>(items: readonly Item[]): Item[] => items.filter((_, at) => used[at]);
  return { columns: kept(columns), rows: rows.map(kept) };
}

/** When `grouped`, lines with the same first cell show it once. */
export function plainTable(table: Table, grouped = false): Markup {
  return frameOf(table, (title) => markup`${title}`, bodyOf(table, grouped));
}

/** A browser lays out one page at a time, however long the table is. */
export function sortableTable(whole: Table): Markup {
  const table = withoutEmptyColumns(whole);
  const firstPage = bodyOf({ ...table, rows: table.rows.slice(0, PAGE_SIZE) }, false);
  return markup`<div class="sortable">
<div class="controls">
<input type="search" placeholder="Filter" aria-label="Filter the lines">
<output></output><button class="previous">Previous</button><button class="next">Next</button>
</div>
${frameOf(table, (title) => markup`<button>${title}</button>`, firstPage)}
${jsonScript(table)}
</div>`;
}
