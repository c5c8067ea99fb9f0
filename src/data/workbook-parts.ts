// Unpacks a workbook within limits, and mends what its reader would pass over in silence.
import { strFromU8, strToU8, Unzip, UnzipInflate, unzipSync, zipSync } from "fflate";
import type { Budget } from "../model/ground/budget.js";
import { fail } from "../syntax/diagnostic.js";

const MAX_UNPACKED_BYTES = 64 * 2 ** 20;
/** So much can unpack to no more than about 16 MB. */
const CHUNK_BYTES = 2 ** 14;
/** Excel's limits. */
const [MOST_ROWS, MOST_COLUMNS] = [2 ** 20, 2 ** 14];
/** The reader makes a row for each number, and a cell for each place in the rectangle that is used. */
const STEPS = { byte: 2, row: 20, place: 8 };

/** Counted from 0. */
export interface Address {
  readonly row: number;
  readonly column: number;
}

export interface Unpacked {
  /** An archive of the parts that hold data, without compression. */
  readonly archive: ArrayBuffer;
  /** For each sheet in order, the first and last cell of each merged range. */
  readonly merged: readonly (readonly (readonly [Address, Address])[])[];
}

const isXml = (path: string): boolean => /\.xml(\.rels)?$/.test(path);

function refuseSize(name: string): never {
  const hint = "leave out the sheets that the model does not use, or save them as CSV";
  fail(
    "file-too-large",
    `${name} unpacks past the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MB`,
    undefined,
    hint,
  );
}

function partsOf(name: string, bytes: Uint8Array): Record<string, Uint8Array> {
  let [claimed, packed, found] = [0, 0, 0];
  const noteSizes = (file: { name: string; size: number; originalSize: number }): boolean => {
    if (isXml(file.name)) [claimed, packed] = [claimed + file.originalSize, packed + file.size];
    if (claimed > MAX_UNPACKED_BYTES || packed > bytes.length) refuseSize(name);
    return false;
  };
  unzipSync(bytes, { filter: noteSizes });
  // The sizes that an archive states may be false.
  const counter = new Unzip((file) => {
    file.ondata = (_, chunk): void => void (found += chunk?.length ?? 0);
    if (isXml(file.name)) file.start();
  });
  counter.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    counter.push(bytes.subarray(at, at + CHUNK_BYTES));
    if (found > MAX_UNPACKED_BYTES) refuseSize(name);
  }
  return unzipSync(bytes, { filter: (file) => isXml(file.name) });
}

function addressOf(reference: string): Address {
  const [, letters, digits] = /^([A-Z]{1,3})(\d{1,7})$/.exec(reference) ?? [];
  const column = [...(letters ?? "")].reduce(
    (number, letter) => 26 * number + letter.charCodeAt(0) - 64,
    0,
  );
  if (!letters || column > MOST_COLUMNS || Number(digits) > MOST_ROWS)
    throw new Error(`there is no cell ${reference.slice(0, 20)}`);
  return { row: Number(digits) - 1, column: column - 1 };
}

const attributeOf = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s(?:\\w+:)?${name}\\s*=\\s*["']([^"']*)`).exec(tag)?.[1];

const tagsIn = (xml: string, name: string): string[] =>
  xml.match(new RegExp(`<(?:\\w+:)?${name}\\s[^<>]*>`, "g")) ?? [];

const ROW_OR_CELL = /<(?:\w+:)?(row|c)\s(?:[^<>]*?\s)?r\s*=\s*["']([^"'<>]*)[^<>]*>/g;

function stepsToSpread(xml: string): number {
  let [rows, used, columns] = [0, 0, 0];
  for (const [tag, kind, reference] of xml.matchAll(ROW_OR_CELL)) {
    const { row, column } = addressOf(kind === "row" ? `A${reference}` : reference);
    rows = Math.max(rows, row + 1);
    if (kind === "c" && !tag.endsWith("/>"))
      [used, columns] = [Math.max(used, row + 1), Math.max(columns, column + 1)];
  }
  return STEPS.row * rows + STEPS.place * used * columns;
}

const UNCALCULATED =
  /<((?:\w+:)?)c(\s[^<>]*)><\1f(?:\s[^<>]*)?(?:\/>|>([^<]*)<\/\1f>)(?:<\1v\s*\/>|<\1v><\/\1v>)?<\/\1c>/g;

/** The reader takes `#N/A`, and a formula without a result, for empty cells. They become texts. */
function withFailuresShown(xml: string): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(?=["'])/g, "$1str")
    .replace(UNCALCULATED, (cell, prefix: string, attributes: string, formula = "") => {
      if (attributeOf(attributes, "t") === "str" && cell.includes(`<${prefix}v`)) return cell;
      return `<${prefix}c r="${attributeOf(attributes, "r")}" t="str"><${prefix}v>=${formula}</${prefix}v></${prefix}c>`;
    });
}

/** The paths of the sheets, in the workbook's order. */
function sheetPaths(parts: Record<string, Uint8Array>): string[] {
  const tags = (path: string, name: string): string[] =>
    parts[path] ? tagsIn(strFromU8(parts[path]), name) : [];
  const targets = new Map(
    tags("xl/_rels/workbook.xml.rels", "Relationship").map((tag) => [
      attributeOf(tag, "Id"),
      attributeOf(tag, "Target") ?? "",
    ]),
  );
  return tags("xl/workbook.xml", "sheet").map((tag) => {
    const target = targets.get(attributeOf(tag, "id")) ?? "";
    return target.startsWith("/") ? target.slice(1) : `xl/${target}`;
  });
}

/** Throws an `Error` for a file that is damaged. */
export function unpacked(name: string, bytes: Uint8Array, budget: Budget): Unpacked {
  const parts = partsOf(name, bytes);
  const pay = (steps: number): void =>
    budget.read({ name, text: "" }, steps, "leave out unused sheets, and cells far from the rest");
  for (const part of Object.values(parts)) pay(part.length);
  const merged = sheetPaths(parts).map((path) => {
    if (!Object.hasOwn(parts, path)) return [];
    const xml = withFailuresShown(strFromU8(parts[path]));
    pay(STEPS.byte * xml.length + stepsToSpread(xml));
    parts[path] = strToU8(xml);
    return tagsIn(xml, "mergeCell").map((tag) => {
      const [first, last = first] = (attributeOf(tag, "ref") ?? "").split(":").map(addressOf);
      pay(Math.abs((last.row - first.row + 1) * (last.column - first.column + 1)));
      return [first, last] as const;
    });
  });
  return { archive: zipSync(parts, { level: 0 }).buffer as ArrayBuffer, merged };
}
