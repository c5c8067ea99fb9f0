// Gives a model its sets and parameters from the inputs.
import { ALREADY_REPORTED } from "../model/ground/fault.js";
import type { Layout } from "../model/ground/layout.js";
import type { SetValue, Value } from "../model/ground/value.js";
import type { Atom, Key } from "../model/keys.js";
import { didYouMean } from "../model/spelling.js";
import type { Data, ModelSoFar, Supplier } from "../model/supplier.js";
import {
  DiagnosticError,
  error,
  hasErrors,
  note,
  warning,
  type Diagnostic,
} from "../syntax/diagnostic.js";
import { Catalogue, givenTwice, type Provision } from "./catalogue.js";
import { columnsNaming, namedHeaderIn, namesPart } from "./headers.js";
import { isKind, isList, located, type Input, type Table } from "./input.js";
import { LabelWatch } from "./labels.js";
import { gatheredMembers, placedEntries, withValuesIn } from "./matching.js";
import { membersOfSet } from "./members.js";
import { plainValue } from "./nested.js";
import type { Offer } from "./offers.js";
import { matrixIn, type Matrix } from "./positional.js";
import { Schema, type Wanted } from "./schema.js";

/** Where two inputs give one name, the later counts. */
export function dataFrom(inputs: readonly Input[]): Data {
  return (model) => new InputSupplier(inputs, model);
}

class InputSupplier implements Supplier {
  private latest: { fileCount: number; catalogue: Catalogue } | undefined;
  private readonly labels = new LabelWatch();
  /** For each set that took its members from one input, which that was. */
  private readonly closers = new Map<string, Provision>();

  constructor(
    private readonly inputs: readonly Input[],
    private readonly model: ModelSoFar,
  ) {}

  /** It is made anew when an import has brought more declarations. */
  private get catalogue(): Catalogue {
    const { files, sets } = this.model;
    if (this.latest?.fileCount !== files.length) {
      const schema = new Schema(files.toReversed().flat(), (set) => this.arityOf(set));
      this.latest = {
        fileCount: files.length,
        catalogue: new Catalogue(this.inputs, schema, sets),
      };
    }
    return this.latest.catalogue;
  }

  private arityOf(set: string): number | undefined {
    const content = this.inputs.findLast(({ name }) => name === set)?.content;
    const first = content !== undefined && isList(content) ? content[0] : undefined;
    return first !== undefined && isList(first) && first.length > 1 ? first.length : undefined;
  }

  /** Reports them, and gives up if one is an error. */
  private settle(diagnostics: readonly Diagnostic[], hasFailed = false): void {
    for (const diagnostic of diagnostics) this.model.report(diagnostic);
    if (hasFailed || hasErrors(diagnostics)) throw ALREADY_REPORTED;
  }

  valueOf(name: string): Value | undefined {
    const { catalogue } = this;
    const [offer, rival] = catalogue.rivalsFor(name);
    if (!offer) return undefined;
    if (rival) this.settle([givenTwice(offer, rival)]);
    if (offer.by === "unreadable") throw ALREADY_REPORTED;
    if (offer.by === "value")
      return plainValue(name, offer.datum, offer.input.span, () => catalogue.schema.roleOf(name));
    if (offer.by !== "name" && (offer.by !== "title" || this.isHeadedBy(offer.table, offer.wanted)))
      return this.columnOf(offer);
    const { rows } = this.matrixOf(name, offer.table);
    if (rows.length > 1 && rows[0].length > 1) return rows;
    // One row or one column is a vector. A sheet with one number is that number.
    return rows.flat().length === 1 && offer.table.workbook ? rows[0][0] : rows.flat();
  }

  private isHeadedBy(table: Table, wanted: Wanted): boolean {
    const { schema } = this.catalogue;
    const grid = table.grid("columns");
    const header = grid.rows[namedHeaderIn(grid, schema)];
    return !!header && columnsNaming(header, wanted, schema).length > 0;
  }

  private matrixOf(name: string, table: Table): Matrix {
    const grid = table.grid("numbers");
    const matrix = matrixIn(grid, { onWarning: (doubt) => this.model.report(doubt) });
    const { rowLabels, columnLabels } = matrix;
    const doubts = [
      rowLabels && this.labels.add(`the rows of \`${name}\``, rowLabels),
      columnLabels && this.labels.add(`the columns of \`${name}\``, columnLabels),
    ];
    this.settle(doubts.filter((doubt) => doubt !== undefined));
    return matrix;
  }

  /** The cells under a heading, or the one beside a name. One cell is a single value. */
  private columnOf(offer: Offer & { table: Table }): Value {
    const { name } = offer.wanted;
    const source = this.catalogue.entriesIn(offer);
    const values = source.entries.map(({ value }) => value);
    const gaps = values.slice(0, values.findLastIndex((value) => value !== undefined) + 1 || 1);
    const faults = gaps.flatMap((value, k) =>
      value === undefined
        ? [located(source.placeOf(k), error("bad-table", `the cell for \`${name}\` is empty`))]
        : [],
    );
    this.settle([...source.diagnostics, ...faults], source.isUnread);
    const labels = source.labels?.();
    const doubt = labels && gaps.length > 1 && this.labels.add(`the rows of \`${name}\``, labels);
    if (doubt) this.model.report(doubt);
    return gaps.length === 1 ? gaps[0]! : (gaps as Atom[]);
  }

  entriesOf(name: string, layout: Layout): readonly (Atom | undefined)[] | undefined {
    const { catalogue, model } = this;
    const wanted = catalogue.schema.wanted.get(name)!;
    const [first] = catalogue.rivalsFor(name);
    if (!first) return void this.noteDefault(wanted);
    model.budget.grow(layout.size);
    const unkeyed = this.unkeyedEntries(first, layout);
    if (unkeyed) return unkeyed;
    const { entries: read, offer } = catalogue.read(wanted)!;
    if (read.isUnread) this.settle(read.diagnostics, true);
    const partner = catalogue.schema.partnerOf(name);
    const set = partner === undefined ? undefined : model.setNamed(partner);
    const members = set && membersOfSet(set)?.[0];
    const entries = members ? withValuesIn(partner!, members, name, read) : read;
    const { values, faults } = placedEntries(wanted, entries, offer.input, layout, (part) =>
      this.explain(wanted, part),
    );
    const isPartlyRead = entries.entries.length === 0 && hasErrors(entries.diagnostics);
    this.settle([...entries.diagnostics, ...(isPartlyRead ? [] : faults)]);
    return values;
  }

  /** A bare block of numbers fills counts and ranges of its own shape. */
  private unkeyedEntries(offer: Offer, layout: Layout): readonly number[] | undefined {
    const { parts, hasDefault, name } = offer.wanted;
    const lengths = layout.axes?.map(({ length, index }) => (index ? NaN : length));
    if (
      (offer.by !== "name" && offer.by !== "title") ||
      !lengths ||
      lengths.length > 2 ||
      lengths.includes(NaN)
    )
      return undefined;
    const mayBeLong = hasDefault && lengths.at(-1) === lengths.length + 1;
    let matrix: Matrix;
    try {
      const grid = offer.table.grid("numbers");
      const isKeyed =
        grid.isHeaded ||
        grid.rows
          .slice(0, 5)
          .some(({ cells }) => cells.some((cell) => parts.some((part) => namesPart(cell, part))));
      if (isKeyed || mayBeLong) return undefined;
      matrix = matrixIn(grid);
    } catch (thrown) {
      if (thrown instanceof DiagnosticError) return undefined;
      throw thrown;
    }
    const { rows, rowLabels, columnLabels } = matrix;
    const shape = [rows.length, rows[0].length];
    const fits =
      lengths.length === 2
        ? shape.join() === lengths.join()
        : shape.includes(1) && shape[0] * shape[1] === layout.size;
    const labels = [rowLabels, shape[1] > 1 ? columnLabels : undefined].filter(
      (each) => each !== undefined,
    );
    const mayDropLabels =
      parts.every(({ form }) => form === "count") &&
      !labels.some(({ names }) => names.every((label) => /^\d+$/.test(label)));
    return fits && (labels.length === 0 || mayDropLabels)
      ? this.matrixOf(name, offer.table).rows.flat()
      : undefined;
  }

  private explain({ feeds, parts }: Wanted, part: number): string {
    const feed = feeds.find(
      ({ from, width, isDirect }) => isDirect && from <= part && part < from + width,
    );
    const closer = feed && this.closers.get(feed.set);
    if (closer)
      return `: the members of \`${feed.set}\` are those of ${closer.isOwn ? "" : `\`${closer.wanted.name}\` in `}${closer.input.origin}`;
    return parts[part]?.sets.length > 0 ? `: it is not in \`${parts[part].sets[0]}\`` : "";
  }

  /** A heading that is misspelt must not pass in silence. */
  private noteDefault({ name, hasDefault, hasValue }: Wanted): void {
    if (!hasDefault || hasValue || !this.inputs.some(({ content }) => isKind(content, "table")))
      return;
    this.model.report(
      note("only-defaults", `no table gives \`${name}\`, so all its entries are the default`),
    );
  }

  membersOf(name: string, within: SetValue | undefined): readonly Key[] | undefined {
    const { catalogue } = this;
    const wanted = catalogue.schema.wanted.get(name)!;
    const own = catalogue.provisionsOf(name, (each) => each === wanted);
    const all = own.length > 0 ? own : catalogue.provisionsOf(name);
    if (all.length === 0) return undefined;
    const closer = all.find(({ closes }) => closes);
    const sources = closer ? all.filter((each) => each.wanted === closer.wanted) : all;
    if (closer) this.closers.set(name, closer);
    const { members, faults } = gatheredMembers(wanted, sources, within);
    for (const fault of [...sources.flatMap(({ entries }) => entries.diagnostics), ...faults])
      this.model.report(fault);
    // With members that are partly right, the other tables can still be checked.
    const isLost = ({ entries }: Provision): boolean =>
      !!entries.isUnread || (entries.entries.length === 0 && hasErrors(entries.diagnostics));
    this.settle([], sources.some(isLost));
    if (members.length === 0 && sources.some(({ input }) => isKind(input.content, "table"))) {
      const { origin, span } = sources[0].input;
      this.model.report(
        warning("table-layout", `${origin} has no rows of data, so \`${name}\` is empty`, span),
      );
    }
    return members;
  }

  finish(): boolean {
    let isComplete = true;
    for (const input of this.inputs) {
      const offers = this.catalogue.offersBy(input);
      const diagnostics =
        offers instanceof DiagnosticError
          ? offers.diagnostics
          : offers.length === 0
            ? this.unused(input)
            : [];
      for (const diagnostic of diagnostics) this.model.report(diagnostic);
      if (hasErrors(diagnostics) || (input.content === undefined && input.name === undefined))
        isComplete = false;
    }
    return isComplete;
  }

  private unused({ name, content, origin, span }: Input): Diagnostic[] {
    const { wanted, sets, broken } = this.catalogue.schema;
    if (name !== undefined) {
      if (broken.has(name)) return [];
      const reason = sets.has(name)
        ? "the model defines this set itself"
        : "the model has no such parameter";
      const hint = sets.has(name)
        ? `to take its members from data, declare only \`set ${name}\``
        : didYouMean(name, wanted.keys());
      return [warning("unused-data", `the data gives \`${name}\`, but ${reason}`, span, hint)];
    }
    if (!isKind(content, "table") || broken.size > 0) return [];
    const words = content
      .grid("columns")
      .rows.slice(0, 5)
      .flatMap((row) => row.cells.slice(0, 50));
    const guess = [content.title, ...words]
      .map((word) => didYouMean(word, wanted.keys()))
      .find(Boolean);
    if (content.workbook)
      return [
        note(
          "unused-data",
          `${origin} is skipped: neither its name nor a heading is that of a parameter`,
          undefined,
          guess,
        ),
      ];
    const hint = `head a column with one, or write \`--data NAME=${origin}\`${guess ? `; ${guess}` : ""}`;
    return [error("bad-data", `the table ${origin} needs the name of its parameter`, span, hint)];
  }
}
