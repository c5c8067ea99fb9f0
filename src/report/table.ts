/** One table, which the page, the CSV files and the LaTeX file each write in their own way. */
export interface Table {
  readonly columns: readonly TableColumn[];
  readonly rows: readonly (readonly Cell[])[];
}

interface TableColumn {
  readonly title: string;
  /** The heading in a CSV file, where it should suit a program. */
  readonly key: string;
  readonly kind: "text" | "count" | "measurement" | "value";
}

export type Cell = string | number | null;

export type ColumnOf<Item> = TableColumn & { readonly of: (item: Item) => Cell | undefined };

export function tableOf<Item>(items: readonly Item[], fields: readonly ColumnOf<Item>[]): Table {
  return {
    columns: fields.map(({ title, key, kind }) => ({ title, key, kind })),
    rows: items.map((item) => fields.map(({ of }) => of(item) ?? null)),
  };
}

/** For a reader. The page's script uses this too, so it must refer to nothing outside itself. */
export function formatCell(cell: Cell, kind: TableColumn["kind"]): string {
  if (typeof cell !== "number") return cell ?? "";
  if (kind === "value") return String(Number(cell.toPrecision(9)));
  if (kind === "measurement" && cell !== 0 && Math.abs(cell) < 99.95) return cell.toPrecision(3);
  return Math.round(cell).toLocaleString("en-US");
}
