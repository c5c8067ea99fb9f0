// Checks one version of a file after another. A statement is run again only if it has changed, had
// a fault, or reads what has changed. No values are kept, so the declarations that it reads run too.
import { analyseModel, findFaults } from "../../model/analyse.js";
import type { Analysis, AnalysisOptions, Run } from "../../model/analyse.js";
import type { ImportResolver } from "../../model/build.js";
import { footprintOf, type Footprint } from "../../model/footprint.js";
import type { Statement } from "../../syntax/ast.js";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import { PassageParser, type Passage, type PassageTree } from "../../syntax/passages.js";
import type { SourceFile } from "../../syntax/source.js";

/** What is known of a passage. It holds for as long as the passage has the same inputs. */
interface Entry {
  readonly passage: Passage;
  readonly footprint: Footprint;
  /** For each name that it reads, the last entry before it that writes the name. */
  readonly inputs: readonly (Entry | undefined)[];
  /** It has run to its end and reported nothing. */
  isSettled: boolean;
  /** The first time that a passage uses up the budget, those before it may be to blame. */
  hasOverrun?: boolean;
  tooLarge?: Statement;
}

const sameItems = <Item>(left: readonly Item[], right: readonly Item[]): boolean =>
  left.length === right.length && left.every((item, k) => item === right[k]);

export class Checker {
  private readonly parsers = new Map<string, PassageParser>();
  private readonly entryOf = new WeakMap<Passage, Entry>();
  /** In the order of reading; undefined for an import that failed. */
  private importedTexts: (string | undefined)[] = [];

  parse(source: SourceFile): PassageTree {
    if (!this.parsers.has(source.name)) this.parsers.set(source.name, new PassageParser());
    return this.parsers.get(source.name)!.parse(source);
  }

  /** What a fresh analysis would report. A model past the budget is checked further each time. */
  check(source: SourceFile, resolveImport: ImportResolver): readonly Diagnostic[] {
    const entries = this.entriesOf(source);
    const unsettled = entries.filter(({ isSettled }) => !isSettled);
    const texts: (string | undefined)[] = [];
    const noting: ImportResolver = (path, importer) => {
      const position = texts.push(undefined) - 1;
      const imported = resolveImport(path, importer);
      texts[position] = imported.text;
      return imported;
    };
    const options = { ...this.running(unsettled, entries, source), resolveImport: noting };
    const { diagnostics, runs } = findFaults(source, options);
    const isStale = unsettled.length < entries.length && !sameItems(texts, this.importedTexts);
    this.importedTexts = texts;
    if (isStale) {
      for (const { passage } of entries) this.entryOf.delete(passage);
      return this.check(source, resolveImport);
    }
    settle(entries, runs);
    return diagnostics;
  }

  /** Complete for the names in the passage at the offset. Other names may lack their values. */
  analyseAt(source: SourceFile, offset: number, resolveImport: ImportResolver): Analysis {
    const entries = this.entriesOf(source);
    let end = 0;
    const here = entries.find(({ passage }) => (end += passage.text.length) > offset);
    const wanted = here ? [here] : entries.slice(-1);
    return analyseModel(source, { ...this.running(wanted, entries, source), resolveImport });
  }

  private entriesOf(source: SourceFile): Entry[] {
    const writers = new Map<string, Entry>();
    return this.parse(source).passages.map((passage) => {
      let entry = this.entryOf.get(passage);
      const footprint = entry?.footprint ?? footprintOf(passage);
      const inputs = footprint.reads.map((name) => writers.get(name));
      if (!entry || !sameItems(entry.inputs, inputs)) {
        entry = { passage, footprint, inputs, isSettled: false };
        this.entryOf.set(passage, entry);
      }
      for (const name of footprint.writes) writers.set(name, entry);
      return entry;
    });
  }

  private running(
    wanted: readonly Entry[],
    entries: readonly Entry[],
    source: SourceFile,
  ): AnalysisOptions {
    const needed = new Set([...wanted, ...entries.filter(({ footprint }) => footprint.isGlobal)]);
    const statements = new Set<Statement>();
    // The loop also visits the entries that it adds.
    for (const { passage, inputs, tooLarge } of needed) {
      for (const input of inputs) if (input) needed.add(input);
      for (const each of passage.statements) if (each !== tooLarge) statements.add(each);
    }
    return {
      parse: (file) => this.parse(file),
      needs: (statement) => statement.span.source !== source || statements.has(statement),
    };
  }
}

function settle(entries: readonly Entry[], runs: ReadonlyMap<Statement, Run>): void {
  for (const entry of entries) {
    const { statements } = entry.passage;
    const overrun = statements.find((statement) => runs.get(statement) === "overrun");
    if (overrun && overrun.kind !== "import") {
      if (entry.hasOverrun) entry.tooLarge = overrun;
      entry.hasOverrun = true;
    }
    entry.isSettled ||= statements.every(
      (statement) => statement === entry.tooLarge || runs.get(statement) === "clean",
    );
  }
}
