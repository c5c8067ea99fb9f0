import { platformFiles } from "#platform/files";
import { strToU8, zipSync } from "fflate";
import { loadData } from "../../src/load/load-data.js";
import { builderOf } from "../../src/load/load-model.js";
import { withFiles } from "../../src/load/memory-files.js";
import { Budget } from "../../src/model/ground/budget.js";
import { nested } from "../../src/model/values.js";
import { toReported } from "../../src/solve/answer.js";

/** `files` has the content of each argument of `--data`. Gives the model's `let it`, and the diagnostics. */
export async function read(text: string, files: Record<string, string | Uint8Array>, data = {}) {
  const byPath = Object.entries(files).map(([argument, content]) => [
    argument.replace(/.*=/, ""),
    content,
  ]);
  const fileSystem = withFiles(platformFiles.fileSystem, byPath);
  const loaded = await loadData(Object.keys(files), [], new Budget(), fileSystem);
  const { model, diagnostics } = builderOf(text, "model.qla", fileSystem, loaded)({ data });
  const shown = model?.lets.get("it")?.();
  return {
    it: shown && nested(shown, (position) => shown.entries[position]),
    diagnostics: diagnostics.map(toReported),
  };
}

/** A cell that is given as `{xml}` has that after its address. */
type Cell = string | number | null | { xml: string };

function cellXml(cell: Cell, address: string): string {
  if (cell === null) return "";
  if (typeof cell === "object") return `<c r="${address}"${cell.xml}</c>`;
  if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
  return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
}

/** Written without the library that reads it. The style 1 is a date. A text for a sheet is its XML. */
export function workbookOf(
  sheets: Record<string, Cell[][] | string>,
  merged: string[] = [],
): Uint8Array {
  const names = Object.keys(sheets);
  const relation = (id: string, kind: string, target: string) =>
    `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${kind}" Target="${target}"/>`;
  const parts = {
    "xl/workbook.xml": `<workbook><sheets>${names.map((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="s${k}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, k) => relation(`s${k}`, "worksheet", `${k}.xml`)).join("")}${relation("t", "styles", "styles.xml")}</Relationships>`,
    "xl/styles.xml":
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
  };
  Object.values(sheets).forEach((rows, k) => {
    const rowXml = (cells: Cell[], row: number) =>
      `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, `${"ABCDEFGH"[column]}${row + 1}`)).join("")}</row>`;
    const content = typeof rows === "string" ? rows : rows.map(rowXml).join("");
    const merges = merged.map((range) => `<mergeCell ref="${range}"/>`).join("");
    parts[`xl/${k}.xml`] =
      `<worksheet><sheetData>${content}</sheetData><mergeCells>${merges}</mergeCells></worksheet>`;
  });
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])),
    { level: 1 },
  );
}
