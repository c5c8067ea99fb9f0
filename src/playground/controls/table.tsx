import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { formatCount, formatNumber } from "../../results/numbers.js";

export type Cell = string | number | boolean | undefined;

interface Props {
  readonly caption?: string;
  readonly headers: readonly Cell[];
  readonly rows: readonly (readonly Cell[])[];
  /** So many of the first columns say what a row is about. */
  readonly keyColumns: number;
}

const FIRST_ROWS = 50;
const MORE_ROWS = 500;

const textOf = (cell: Cell): string =>
  typeof cell === "number" ? formatNumber(cell) : String(cell ?? "");

/** Shows a long table a part at a time, so that no result can stall the page. */
export function Table({ caption, headers, rows, keyColumns }: Props): JSX.Element {
  const [shown, setShown] = useState(FIRST_ROWS);
  return (
    <div class="table">
      <table>
        {caption !== undefined && <caption>{caption}</caption>}
        <thead>
          <tr>
            {headers.map((header, k) => (
              <th scope="col" class={k < keyColumns ? "key" : ""}>
                {textOf(header)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map((row) => (
            <tr>
              {row.map((cell, k) =>
                k < keyColumns ? (
                  <th scope="row" class="key">
                    {String(cell ?? "")}
                  </th>
                ) : (
                  <td class={cell === 0 ? "zero" : ""}>{textOf(cell)}</td>
                ),
              )}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown && (
        <button class="quiet" onClick={() => setShown(shown + MORE_ROWS)}>
          Show more of {formatCount(rows.length)} rows
        </button>
      )}
    </div>
  );
}
