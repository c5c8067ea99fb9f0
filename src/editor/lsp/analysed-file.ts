import { analyseModel, type Analysis } from "../../model/analyse.js";
import { resolveImport } from "../../node/imports.js";
import type { ImportStatement } from "../../syntax/ast.js";
import { parse, type ParseResult } from "../../syntax/parse.js";
import type { SourceFile } from "../../syntax/source.js";
import { touches } from "./places.js";

export type Reference = Analysis["references"][number];

/** The texts that count instead of what is on disk, by the name of their source. */
export type Buffers = ReadonlyMap<string, string>;

/** One version of a file, with what the compiler knows about it without data. */
export class AnalysedFile {
  readonly analysis: Analysis;
  /** For each file that was imported, even indirectly, the path in this file that led to it. */
  private readonly leadingPaths = new Map<string, string>();
  private readonly directImports = new Map<string, SourceFile>();
  private parsed?: ParseResult;

  constructor(
    readonly source: SourceFile,
    buffers: Buffers,
  ) {
    this.analysis = analyseModel(source, {
      resolveImport: (path, importer) => {
        const { name, text } = resolveImport(path, importer);
        const imported = { name, text: buffers.get(name) ?? text };
        if (importer === source) this.directImports.set(path, imported);
        this.leadingPaths.set(name, this.leadingPaths.get(importer.name) ?? path);
        return imported;
      },
    });
  }

  get syntax(): ParseResult {
    return (this.parsed ??= parse(this.source));
  }

  /** The import statement that brought the other source in. */
  importOf(other: SourceFile): ImportStatement | undefined {
    return this.imports.find(({ path }) => path === this.leadingPaths.get(other.name));
  }

  importedAt(offset: number): SourceFile | undefined {
    const statement = this.imports.find(({ pathSpan }) => touches(pathSpan, offset));
    return statement && this.directImports.get(statement.path);
  }

  referenceAt(offset: number): Reference | undefined {
    return this.analysis.references.find(
      ({ span }) => span.source === this.source && touches(span, offset),
    );
  }

  private get imports(): ImportStatement[] {
    return this.syntax.statements.filter((statement) => statement.kind === "import");
  }
}
