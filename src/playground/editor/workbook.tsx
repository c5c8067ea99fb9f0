import type { JSX } from "preact";
import { Table } from "../controls/table.js";
import { Empty, Messages } from "../views/messages.js";
import type { Sheet } from "../work/functions.js";
import { ask, emptyModel } from "../work/model.js";
import { useAnswer } from "../work/use-answer.js";

function SheetTable({ title, rows }: Sheet): JSX.Element {
  const length = Math.max(...rows.map((row) => row.length));
  const [headers, ...body] = rows.map((row) => Array.from({ length }, (_, k) => row[k]));
  return <Table caption={title} headers={headers} rows={body} keyColumns={1} />;
}

/** The start of each sheet, to be read but not edited. */
export function Workbook({ name, bytes }: { name: string; bytes: Uint8Array }): JSX.Element {
  const { value, faults, isPending } = useAnswer(
    (signal) => ask(emptyModel, "sheets", { name, bytes, signal }),
    [bytes],
  );
  return (
    <div class="scroll" tabIndex={0}>
      {isPending && <Empty>Reading…</Empty>}
      <Messages list={faults} />
      <div class="tables sheets">
        {value?.map((sheet) => (
          <SheetTable {...sheet} />
        ))}
      </div>
    </div>
  );
}
