// Gives parameters the values that have no keys.
import type { Layout } from "../model/ground/layout.js";
import type { Value } from "../model/ground/value.js";
import type { Atom } from "../model/keys.js";
import { DiagnosticError, error, type Diagnostic } from "../syntax/diagnostic.js";
import type { Catalogue } from "./catalogue.js";
import type { Grid } from "./grid.js";
import { columnsNaming, namedHeaderIn, namesPart } from "./headers.js";
import type { Table } from "./input.js";
import { located } from "./place.js";
import { LabelWatch } from "./labels.js";
import type { Offer } from "./offers.js";
import { matrixIn, type Labels, type Matrix } from "./positional.js";
import type { Schema, Wanted } from "./schema.js";

type TableOffer = Offer & { readonly table: Table };

/** Reports the diagnostics, and gives up if one is an error or the reading has failed. */
export type Settle = (diagnostics: readonly Diagnostic[], hasFailed?: boolean) => void;

/** A heading that names a set is looked for this far down. */
const HEADER_ROWS = 5;

export class ByPosition {
  private readonly labels = new LabelWatch();

  constructor(private readonly settle: Settle) {}

  /** Of a parameter without dimensions. */
  valueOf(offer: TableOffer, catalogue: Catalogue): Value {
    const { by, table, wanted } = offer;
    const isWhole =
      by === "name" || (by === "title" && !isHeadedBy(table, wanted, catalogue.schema));
    if (!isWhole) return this.columnOf(offer, catalogue);
    const rows = this.rowsOf(offer);
    if (rows.length > 1 && rows[0].length > 1) return rows;
    // One row or one column is a vector. A sheet with one number is that number.
    return rows.flat().length === 1 && table.workbook ? rows[0][0] : rows.flat();
  }

  /** A bare block of numbers fills counts and ranges of its own shape. Gives nothing for any other. */
  blockOf(offer: Offer, layout: Layout): readonly number[] | undefined {
    const { parts, hasDefault } = offer.wanted;
    const axes = layout.axes ?? [];
    if (offer.by !== "name" && offer.by !== "title") return undefined;
    if (axes.length === 0 || axes.length > 2 || axes.some(({ index }) => index)) return undefined;
    const mayBeLong = hasDefault && axes[axes.length - 1].length === axes.length + 1;
    const matrix = mayBeLong ? undefined : unkeyedMatrix(offer.table, offer.wanted);
    if (!matrix) return undefined;
    const [down, across] = [matrix.rows.length, matrix.rows[0].length];
    const fits =
      axes.length === 2
        ? down === axes[0].length && across === axes[1].length
        : Math.min(down, across) === 1 && down * across === layout.size;
    const areCounts = parts.every(({ form }) => form === "count");
    const mayDrop = (labels: Labels | undefined): boolean =>
      !labels || (areCounts && !labels.names.every((label) => /^\d+$/.test(label)));
    const isBare = mayDrop(matrix.rowLabels) && (across === 1 || mayDrop(matrix.columnLabels));
    return fits && isBare ? this.rowsOf(offer).flat() : undefined;
  }

  private rowsOf({ table, wanted: { name } }: TableOffer): number[][] {
    const matrix = matrixIn(table.grid("numbers"), { onWarning: (doubt) => this.settle([doubt]) });
    this.watch(`the rows of \`${name}\``, matrix.rowLabels);
    this.watch(`the columns of \`${name}\``, matrix.columnLabels);
    return matrix.rows;
  }

  /** The cells under a heading, or the one beside a name. One cell is a single value. */
  private columnOf(offer: TableOffer, catalogue: Catalogue): Value {
    const { name } = offer.wanted;
    const source = catalogue.entriesIn(offer);
    const all = source.entries.map(({ value }) => value);
    const values = all.slice(0, Math.max(1, all.findLastIndex((value) => value !== undefined) + 1));
    const empty = error("bad-table", `the cell for \`${name}\` is empty`);
    const gap = values.indexOf(undefined);
    const faults = gap < 0 ? [] : [located(source.placeOf(gap), empty)];
    this.settle([...source.diagnostics, ...faults], source.isUnread);
    if (values.length === 1) return values[0]!;
    this.watch(`the rows of \`${name}\``, source.labels?.());
    return values as Atom[];
  }

  private watch(subject: string, labels: Labels | undefined): void {
    const doubt = labels && this.labels.add(subject, labels);
    if (doubt) this.settle([doubt]);
  }
}

function isHeadedBy(table: Table, wanted: Wanted, schema: Schema): boolean {
  const grid = table.grid("columns");
  const header = grid.rows[namedHeaderIn(grid, schema)];
  return !!header && columnsNaming(header, wanted, schema).length > 0;
}

function unkeyedMatrix(table: Table, { parts }: Wanted): Matrix | undefined {
  const namesKey = (cell: string): boolean => parts.some((part) => namesPart(cell, part));
  const isKeyed = ({ isHeaded, rows }: Grid): boolean =>
    isHeaded || rows.slice(0, HEADER_ROWS).some(({ cells }) => cells.some(namesKey));
  try {
    const grid = table.grid("numbers");
    return isKeyed(grid) ? undefined : matrixIn(grid);
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) return undefined;
    throw thrown;
  }
}
