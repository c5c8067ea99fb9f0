// Chooses the input for each set and parameter, and reads its entries once.
import type { FiniteSet } from "../model/ground/value.js";
import { DiagnosticError, error, type Diagnostic } from "../syntax/diagnostic.js";
import type { Entries } from "./entries.js";
import type { Input } from "./input.js";
import type { KeySource } from "./gathering.js";
import { ListedMembers, membersOfSet, type Members } from "./members.js";
import { listedMembers, nestedEntries } from "./nested.js";
import { offersOf, type Offer } from "./offers.js";
import type { Schema, Wanted } from "./schema.js";
import { Survey, type Knowledge } from "./survey.js";
import { TableEntries } from "./table-entries.js";
import { shapeOf } from "./table-shape.js";

export interface Reading {
  readonly offer: Offer;
  readonly entries: Entries;
}

export interface Provision extends KeySource {
  readonly wanted: Wanted;
  readonly input: Input;
  /** Its keys are the whole set. */
  readonly closes: boolean;
}

function unread(diagnostics: Entries["diagnostics"]): Entries {
  return { entries: [], diagnostics, isUnread: true, placeOf: () => ({ text: "" }) };
}

export class Catalogue {
  private readonly offersByInput = new Map<Input, readonly Offer[] | DiagnosticError>();
  private readonly offersByName = new Map<string, Offer[]>();
  private readonly readings = new Map<string, Reading | undefined>();
  private readonly beingRead = new Set<string>();

  constructor(
    inputs: readonly Input[],
    readonly schema: Schema,
    private readonly sets: ReadonlyMap<string, FiniteSet>,
  ) {
    for (const input of inputs) {
      try {
        const offers = offersOf(input, schema);
        this.offersByInput.set(input, offers);
        for (const offer of offers)
          this.offersByName.set(offer.wanted.name, [offer, ...this.offersFor(offer.wanted.name)]);
      } catch (thrown) {
        if (!(thrown instanceof DiagnosticError)) throw thrown;
        this.offersByInput.set(input, thrown);
      }
    }
  }

  /** Or why the input cannot be split into cells. */
  offersBy(input: Input): readonly Offer[] | DiagnosticError {
    return this.offersByInput.get(input)!;
  }

  /** The latest first. */
  private offersFor(name: string): readonly Offer[] {
    return this.offersByName.get(name) ?? [];
  }

  /** Those of the latest file that has any. A sheet named after it comes before the others. */
  rivalsFor(name: string, isFit: (offer: Offer) => boolean = () => true): readonly Offer[] {
    const all = this.offersFor(name);
    const latest = all.find((offer) => offer.by !== "header" || isFit(offer)) ?? all[0];
    const file = latest && fileOf(latest);
    if (file === undefined) return latest ? [latest] : [];
    const sheets = all.filter((offer) => fileOf(offer) === file);
    const titled = sheets.filter(({ by }) => by === "title");
    return titled.length > 0 ? titled : sheets.filter((offer) => offer === latest || isFit(offer));
  }

  /** Gives nothing if no input has it, and while it is being read. */
  read(wanted: Wanted): Reading | undefined {
    const { name } = wanted;
    if (this.readings.has(name) || this.beingRead.has(name)) return this.readings.get(name);
    this.beingRead.add(name);
    const tried = new Map<Offer, Entries>();
    const entriesOf = (offer: Offer): Entries =>
      tried.get(offer) ?? tried.set(offer, this.entriesIn(offer)).get(offer)!;
    const isFit = (offer: Offer): boolean =>
      !entriesOf(offer).isUnread && !entriesOf(offer).isForAnother;
    const [offer, rival] = this.rivalsFor(
      name,
      this.offersFor(name).length > 1 ? isFit : undefined,
    );
    const reading = offer && {
      offer,
      entries: rival ? unread([givenTwice(offer, rival)]) : entriesOf(offer),
    };
    this.beingRead.delete(name);
    this.readings.set(name, reading);
    return reading;
  }

  entriesIn(offer: Offer): Entries {
    const { wanted, input } = offer;
    const { schema } = this;
    const role = wanted.kind === "set" ? undefined : schema.roleOf(wanted.name);
    if (offer.by === "unreadable") return unread([]);
    if (offer.by === "value") {
      return wanted.kind === "set"
        ? listedMembers(wanted, offer.datum, input)
        : nestedEntries(wanted, offer.datum, input, role);
    }
    try {
      const grid = offer.table.grid(
        wanted.kind === "set" && wanted.parts.length === 1 ? "list" : "columns",
      );
      if (grid.rows.length === 0)
        return unread([error("bad-table", `${input.origin} is empty`, input.span)]);
      const knows = this.knowledgeFor(wanted);
      const shape =
        offer.by === "row"
          ? { body: [offer.row], keys: [], values: [offer.column], doubts: [] }
          : shapeOf(new Survey(grid, wanted, schema, knows));
      return new TableEntries(grid, shape, wanted, knows, role);
    } catch (thrown) {
      if (thrown instanceof DiagnosticError) return unread(thrown.diagnostics);
      throw thrown;
    }
  }

  /** The key columns, in any input, that hold members of the set; its own list is the first. */
  provisionsOf(set: string, isAsked: (wanted: Wanted) => boolean = () => true): Provision[] {
    return [...this.schema.wanted.values()].flatMap((wanted) => {
      const isOwn = wanted.name === set;
      const feeds = isOwn
        ? [{ from: 0, isDirect: true }]
        : wanted.feeds.filter((feed) => feed.set === set);
      const reading = feeds.length > 0 && isAsked(wanted) ? this.read(wanted) : undefined;
      if (!reading) return [];
      const {
        entries,
        offer: { input },
      } = reading;
      return feeds.map(({ from, isDirect }) => ({
        wanted,
        input,
        entries,
        from,
        isOwn,
        closes: isDirect && !wanted.hasDefault,
      }));
    });
  }

  /** From the sets that are known by now, and else from the keys of simpler tables. */
  private knowledgeFor(reader: Wanted): Knowledge {
    const bySet = new Map<string, Members | undefined>();
    const membersOf = (name: string): Members | undefined => {
      const known = this.sets.get(name);
      if (known) return membersOfSet(known)?.[0];
      const provisions = this.provisionsOf(
        name,
        ({ parts }) => parts.length === 1 || reader.kind === "set",
      );
      const keys = provisions.flatMap(({ entries: { entries }, from }) =>
        entries.map(({ keys }) => keys[from]),
      );
      return keys.length > 0
        ? new ListedMembers(keys.filter((key) => typeof key !== "object"))
        : undefined;
    };
    return ({ sets, form }, cell) => {
      for (const name of sets) {
        if (!bySet.has(name)) bySet.set(name, membersOf(name));
        const members = bySet.get(name);
        if (members) return members.find(cell) !== undefined;
      }
      return form && /^-?\d+$/.test(cell);
    };
  }
}

/** What the offers from one file have in common. */
const fileOf = (offer: Offer): object | undefined =>
  "table" in offer ? (offer.table.workbook ?? offer.table) : undefined;

export function givenTwice({ wanted, input }: Offer, rival: Offer): Diagnostic {
  const { origin } = rival.input;
  const message =
    origin === input.origin
      ? `${origin} gives \`${wanted.name}\` twice`
      : `\`${wanted.name}\` is given both by ${origin} and by ${input.origin}`;
  return error(
    "duplicate-key",
    message,
    input.span,
    `leave one out, or name the right sheet \`${wanted.name}\``,
  );
}
