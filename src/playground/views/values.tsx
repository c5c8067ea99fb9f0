import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { asGrid, isZero, type KeyedTable } from "../../results/tables.js";
import type { Result } from "../../solve/result.js";
import { Choice } from "../controls/choice.js";
import { Table } from "../controls/table.js";
import type { Tables } from "../work/functions.js";

const MOST_COLUMNS = 30;

const tidied = <Cell,>(cells: readonly Cell[]): (Cell | 0)[] =>
  cells.map((cell) => (typeof cell === "number" && isZero(cell) ? 0 : cell));

function ValueTable({ table }: { table: KeyedTable }): JSX.Element {
  const props = useMemo(() => {
    const grid = asGrid(table, MOST_COLUMNS);
    const keys = table.headings
      .slice(0, grid ? -1 : undefined)
      .map((text) => text.replace(/^key\d+$/, ""));
    const padded = (row: readonly (string | number)[]): (string | number)[] =>
      keys.map((_, k) => row[k] ?? "");
    return {
      headers: [...keys, ...(grid?.across ?? ["value"])],
      rows: (grid ?? table).rows.map((row) => [...padded(row.keys), ...tidied(row.cells)]),
      keyColumns: keys.length,
    };
  }, [table]);
  return <Table caption={table.name} {...props} />;
}

function Solution({ tables }: { tables: readonly KeyedTable[] }): JSX.Element {
  const scalars = tables.filter(({ headings }) => headings.length === 0);
  const arrays = tables.filter(({ headings }) => headings.length > 0);
  return (
    <div class="tables">
      {scalars.length > 0 && (
        <Table
          headers={["variable", "value"]}
          rows={scalars.map(({ name, rows }) => [name, ...tidied(rows[0].cells)])}
          keyColumns={1}
        />
      )}
      {arrays.map((table) => (
        <ValueTable key={table.name} table={table} />
      ))}
    </div>
  );
}

export function Values({ result, tables }: { result: Result; tables: Tables }): JSX.Element {
  const [chosen, setChosen] = useState("1");
  const { solutions } = tables;
  const position = Math.min(Number(chosen), solutions.length) - 1;
  const inequalities = result.solutions?.[position]?.inequalities;
  const prices = useMemo(
    () =>
      tables.prices.flatMap(({ name, rows }) =>
        rows.map(({ keys, cells }) => [name, keys.join(", "), ...tidied(cells)]),
      ),
    [tables],
  );
  return (
    <>
      <h3>Values</h3>
      {result.solutions && (
        <div class="toolbar bare">
          <Choice
            label="Solution"
            values={solutions.map((_, k) => String(k + 1))}
            value={String(position + 1)}
            onChange={setChosen}
          />
          <span class="faint">of {result.solutions.length}</span>
        </div>
      )}
      <Solution tables={solutions[position]} />
      {tables.isCut && (
        <p class="faint">
          Not all of it is shown here, and long tables lack their zeros. The downloads have the
          rest.
        </p>
      )}
      {inequalities && (
        <>
          <p class="faint">This is one point of a piece of solutions, in which:</p>
          <pre>{inequalities.join("\n")}</pre>
        </>
      )}
      {prices.length > 0 && (
        <>
          <h3>Constraints</h3>
          <p class="faint">
            A dual is the change of the optimum for each unit added to the right-hand side, with the
            choices held.
          </p>
          <Table headers={["label", "", "slack", "dual"]} rows={prices} keyColumns={2} />
        </>
      )}
    </>
  );
}
