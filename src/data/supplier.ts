// Gives a model its sets and parameters from the inputs.
import { ALREADY_REPORTED } from "../model/ground/fault.js";
import type { Layout } from "../model/ground/layout.js";
import type { SetValue, Value } from "../model/ground/value.js";
import type { Atom, Key } from "../model/keys.js";
import type { Data, ModelSoFar, Supplier } from "../model/supplier.js";
import {
  DiagnosticError,
  hasErrors,
  note,
  warning,
  type Diagnostic,
} from "../syntax/diagnostic.js";
import { ByPosition } from "./by-position.js";
import { Catalogue, givenTwice, type Provision } from "./catalogue.js";
import { gatheredMembers } from "./gathering.js";
import { isKind, isList, type Input } from "./input.js";
import { membersOfSet } from "./members.js";
import { plainValue } from "./nested.js";
import { placedEntries, withValuesIn } from "./placing.js";
import { Schema, type Wanted } from "./schema.js";
import { unused } from "./unused.js";

/** Where two inputs give one name, the later counts. */
export function dataFrom(inputs: readonly Input[]): Data {
  return (model) => new InputSupplier(inputs, model);
}

class InputSupplier implements Supplier {
  private latest: { fileCount: number; catalogue: Catalogue } | undefined;
  private readonly byPosition = new ByPosition((...outcome) => this.settle(...outcome));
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
    return this.byPosition.valueOf(offer, catalogue);
  }

  entriesOf(name: string, layout: Layout): readonly (Atom | undefined)[] | undefined {
    const { catalogue, model } = this;
    const wanted = catalogue.schema.wanted.get(name)!;
    const [first] = catalogue.rivalsFor(name);
    if (!first) return void this.noteDefault(wanted);
    model.budget.grow(layout.size);
    const unkeyed = this.byPosition.blockOf(first, layout);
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
      if (!(offers instanceof DiagnosticError) && offers.length > 0) continue;
      const diagnostics =
        offers instanceof DiagnosticError
          ? offers.diagnostics
          : unused(input, this.catalogue.schema);
      for (const diagnostic of diagnostics) this.model.report(diagnostic);
      if (hasErrors(diagnostics) || (input.content === undefined && input.name === undefined))
        isComplete = false;
    }
    return isComplete;
  }
}
