// Answers are made in their richest form, and cut down here to what the client says it can take.
import {
  CompletionItemKind,
  MarkupKind,
  SymbolKind,
  type ClientCapabilities,
  type CompletionItem,
  type Diagnostic,
  type DocumentSymbol,
  type Hover,
  type MarkupContent,
  type SymbolInformation,
  type TextDocumentClientCapabilities,
} from "vscode-languageserver";

export class Client {
  capabilities: ClientCapabilities = {};

  private get text(): TextDocumentClientCapabilities {
    return this.capabilities.textDocument ?? {};
  }

  get preparesRenames(): boolean {
    return this.text.rename?.prepareSupport === true;
  }

  get watchesFiles(): boolean {
    return this.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
  }

  diagnostic(diagnostic: Diagnostic): Diagnostic {
    const { relatedInformation, ...rest } = diagnostic;
    if (!relatedInformation || this.text.publishDiagnostics?.relatedInformation) return diagnostic;
    const places = relatedInformation.map(
      ({ location: { uri, range } }) => `in ${uri}, line ${range.start.line + 1}`,
    );
    return { ...rest, message: [rest.message, ...places].join("\n") };
  }

  /** A client that reads only Markdown gets a code block, in which the text stays plain. */
  hover(hover: Hover & { contents: MarkupContent }): Hover {
    const formats = this.text.hover?.contentFormat;
    if (!formats || formats.includes(MarkupKind.PlainText)) return hover;
    const value = hover.contents.value.replace(/^/gm, "    ");
    return { ...hover, contents: { kind: MarkupKind.Markdown, value } };
  }

  /** A client that lists its kinds takes any. Others know those of the protocol's first version. */
  completion(item: CompletionItem): CompletionItem {
    const isKnown =
      this.text.completion?.completionItemKind?.valueSet !== undefined ||
      (item.kind ?? 0) <= CompletionItemKind.Reference;
    return isKnown ? item : { ...item, kind: CompletionItemKind.Value };
  }

  symbols(symbols: DocumentSymbol[], uri: string): DocumentSymbol[] | SymbolInformation[] {
    const { hierarchicalDocumentSymbolSupport, symbolKind } = this.text.documentSymbol ?? {};
    const kindOf = ({ kind }: DocumentSymbol): SymbolKind =>
      symbolKind?.valueSet || kind <= SymbolKind.Array ? kind : SymbolKind.Function;
    const nested = (symbol: DocumentSymbol): DocumentSymbol => ({
      ...symbol,
      kind: kindOf(symbol),
      children: symbol.children?.map(nested),
    });
    const flat = (symbol: DocumentSymbol, containerName?: string): SymbolInformation[] => [
      {
        name: symbol.name,
        kind: kindOf(symbol),
        location: { uri, range: symbol.range },
        containerName,
      },
      ...(symbol.children ?? []).flatMap((child) => flat(child, symbol.name)),
    ];
    return hierarchicalDocumentSymbolSupport
      ? symbols.map(nested)
      : symbols.flatMap((symbol) => flat(symbol));
  }
}
