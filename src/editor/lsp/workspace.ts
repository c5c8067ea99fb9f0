import { platformFiles } from "#platform/files";
import type { Location, TextDocumentPositionParams, TextDocuments } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { openSource } from "../../load/decode.js";
import type { SymbolInfo } from "../../model/analyse.js";
import type { Span } from "../../syntax/source.js";
import { AnalysedFile, type Buffers } from "./analysed-file.js";
import { Checker } from "./checker.js";
import type { EditorHost } from "./host.js";
import { rangeOf } from "./places.js";

/** The open documents, and the model files in the editor's folders. */
export class Workspace {
  /** As URIs. */
  folders: readonly string[] = [];
  private readonly analysed = new Map<string, AnalysedFile>();
  private readonly checkers = new WeakMap<TextDocument, Checker>();

  constructor(
    private readonly documents: TextDocuments<TextDocument>,
    readonly host: EditorHost,
  ) {}

  get buffers(): Buffers {
    return new Map(
      this.documents
        .all()
        .map((document) => [this.host.nameOfUri(document.uri), document.getText()]),
    );
  }

  /** Call when any file changes, since others may import it. */
  forget(): void {
    this.analysed.clear();
  }

  file(uri: string): AnalysedFile | undefined {
    const document = this.documents.get(uri);
    if (document && !this.analysed.has(uri)) {
      const source = { name: this.host.nameOfUri(uri), text: document.getText() };
      if (!this.checkers.has(document)) this.checkers.set(document, new Checker());
      this.analysed.set(uri, new AnalysedFile(source, this.buffers, this.checkers.get(document)));
    }
    return this.analysed.get(uri);
  }

  locate({
    textDocument: { uri },
    position,
  }: TextDocumentPositionParams): [AnalysedFile, number] | undefined {
    const file = this.file(uri);
    return file && [file, this.documents.get(uri)!.offsetAt(position)];
  }

  /** An open document keeps its client's URI, as clients differ in what they escape. */
  uriOf(name: string): string {
    return (
      this.documents.keys().find((uri) => this.host.nameOfUri(uri) === name) ??
      this.host.uriOfName(name)
    );
  }

  locationOf(span: Span): Location {
    return { uri: this.uriOf(span.source.name), range: rangeOf(span) };
  }

  /** The file that declares a symbol, and those that may use it through imports, open or not. */
  async filesAround({ name, span, visibleIn }: SymbolInfo): Promise<AnalysedFile[]> {
    const { buffers } = this;
    const others = visibleIn
      ? []
      : [...buffers.keys(), ...(await this.host.modelsIn(this.folders))];
    const files = [new AnalysedFile(span.source, buffers)];
    for (const path of new Set(others.filter((other) => other !== span.source.name))) {
      const text =
        buffers.get(path) ??
        (await openSource(platformFiles.fileSystem, path).catch(() => undefined))?.text;
      if (text?.includes("import") && text.normalize().includes(name)) {
        files.push(new AnalysedFile({ name: path, text }, buffers));
      }
    }
    return files;
  }
}
