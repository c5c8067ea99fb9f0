import { platformFiles } from "#platform/files";
import { importsFrom } from "../../load/imports.js";
import { withFiles } from "../../load/memory-files.js";
import { analyseModel, type Analysis, type Reference } from "../../model/analyse.js";
import type { ImportResolver } from "../../model/build.js";
import type { ImportStatement } from "../../syntax/ast.js";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import type { Tree } from "../../syntax/parse.js";
import type { SourceFile } from "../../syntax/source.js";
import { Checker } from "./checker.js";
import { touches } from "./places.js";

/** The texts that count instead of what is on disk, by the name of their source. */
export type Buffers = ReadonlyMap<string, string>;

/** One version of a file, with what the compiler knows about it without data. */
export class AnalysedFile {
  /** For each file that was imported, even indirectly, the path in this file that led to it. */
  private readonly leadingPaths = new Map<string, string>();
  private readonly directImports = new Map<string, SourceFile>();
  private whole?: Analysis;

  /** The checker may have seen earlier versions of the file. */
  constructor(
    readonly source: SourceFile,
    private readonly buffers: Buffers,
    private readonly checker = new Checker(),
  ) {}

  get syntax(): Tree {
    return this.checker.parse(this.source);
  }

  /** Of every statement, which takes much longer than `check` or `analysisAt`. */
  get analysis(): Analysis {
    return (this.whole ??= analyseModel(this.source, { resolveImport: this.resolveImport }));
  }

  check(): readonly Diagnostic[] {
    return this.checker.check(this.source, this.resolveImport);
  }

  analysisAt(offset: number): Analysis {
    return this.checker.analyseAt(this.source, offset, this.resolveImport);
  }

  /** The import statement that brought the other source into an analysis. */
  importOf(other: SourceFile): ImportStatement | undefined {
    return this.imports.find(({ path }) => path === this.leadingPaths.get(other.name));
  }

  importedAt(offset: number): SourceFile | undefined {
    const statement = this.imports.find(({ pathSpan }) => touches(pathSpan, offset));
    if (!statement) return undefined;
    if (!this.directImports.has(statement.path)) this.analysisAt(offset);
    return this.directImports.get(statement.path);
  }

  referenceAt(offset: number): Reference | undefined {
    return this.analysisAt(offset).references.find(
      ({ span }) => span.source === this.source && touches(span, offset),
    );
  }

  private readonly resolveImport: ImportResolver = (path, importer) => {
    const files = withFiles(platformFiles.fileSystem, this.buffers);
    const { name, text } = importsFrom(files)(path, importer);
    const imported = { name, text: this.buffers.get(name) ?? text };
    if (importer === this.source) this.directImports.set(path, imported);
    this.leadingPaths.set(name, this.leadingPaths.get(importer.name) ?? path);
    return imported;
  };

  private get imports(): ImportStatement[] {
    return this.syntax.statements.filter((statement) => statement.kind === "import");
  }
}
