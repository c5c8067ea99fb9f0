// The page's only script. It is put there as text, so it may refer to nothing outside itself.
import type { Cell, formatCell, Table } from "../table.js";

/** Lets each `.sortable` element sort, filter and page through the table that it holds as JSON. */
export function makeSortable(format: typeof formatCell, pageSize: number): void {
  const collator = new Intl.Collator("en", { numeric: true });

  /** Numbers, then words such as `limit`, which stand for more than any time. */
  function compare(first: Cell, second: Cell): number {
    if (typeof first === "number") return typeof second === "number" ? first - second : -1;
    return typeof second === "number" ? 1 : collator.compare(first ?? "", second ?? "");
  }

  for (const root of Array.from(document.querySelectorAll(".sortable"))) {
    const part = <Part extends Element>(selector: string): Part => root.querySelector(selector)!;
    const { columns, rows }: Table = JSON.parse(part("script").textContent);
    const [filter, previous, next] = ["input", ".previous", ".next"].map(part<HTMLInputElement>);
    const headings = Array.from(root.querySelectorAll("th"));
    let [sorted, shown, start] = [rows, rows, 0];

    const showFrom = (first: number): void => {
      start = first;
      const page = shown.slice(start, start + pageSize);
      const body = part<HTMLTableSectionElement>("tbody");
      body.replaceChildren();
      for (const row of page) {
        const line = body.insertRow();
        columns.forEach(({ kind }, at) =>
          Object.assign(line.insertCell(), { className: kind, textContent: format(row[at], kind) }),
        );
      }
      const range = page.length > 0 ? `${start + 1}–${start + page.length}` : "0";
      part("output").textContent = `${range} of ${format(shown.length, "count")}`;
      previous.disabled = start === 0;
      next.disabled = start + pageSize >= shown.length;
    };

    const applyFilter = (): void => {
      const words = filter.value.toLowerCase().match(/\S+/g) ?? [];
      const textOf = (row: readonly Cell[]): string =>
        row
          .filter((cell) => typeof cell === "string")
          .join(" ")
          .toLowerCase();
      shown = sorted.filter((row) => words.every((word) => textOf(row).includes(word)));
      showFrom(0);
    };

    headings.forEach((heading, at) =>
      heading.addEventListener("click", () => {
        const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
        for (const other of headings) other.removeAttribute("aria-sort");
        heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
        const emptyLast = (row: readonly Cell[]): number => Number(row[at] === null);
        sorted = sorted.toSorted(
          (one, other) => emptyLast(one) - emptyLast(other) || sign * compare(one[at], other[at]),
        );
        applyFilter();
      }),
    );
    filter.addEventListener("input", applyFilter);
    previous.addEventListener("click", () => showFrom(start - pageSize));
    next.addEventListener("click", () => showFrom(start + pageSize));
    showFrom(0);
  }
}
