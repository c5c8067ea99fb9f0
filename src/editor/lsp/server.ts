import { setFlagsFromString } from "node:v8";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  createConnection,
  TextDocuments,
  TextDocumentSyncKind,
  type Connection,
  type ServerCapabilities,
  type TextDocumentPositionParams,
} from "vscode-languageserver/node.js";
import { readManifest } from "../../node/package-path.js";
import type { AnalysedFile } from "./analysed-file.js";
import { completions, withDetail } from "./completion.js";
import { diagnosticsOf } from "./diagnostics.js";
import { hover } from "./hover.js";
import { definition, references } from "./navigation.js";
import { outline } from "./outline.js";
import { nameOfUri, rangeOf } from "./places.js";
import { renamable, rename } from "./rename.js";
import { Workspace } from "./workspace.js";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: TextDocumentSyncKind.Incremental,
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  completionProvider: { triggerCharacters: ['"'], resolveProvider: true },
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  documentFormattingProvider: true,
};

/** Edits that piled up during an analysis are all read within this time, and analysed once. */
const SETTLE_MILLISECONDS = 5;

function publishOnChange(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
  workspace: Workspace,
): void {
  const stale = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  const publish = async (uri: string): Promise<void> => {
    const file = workspace.file(uri);
    const diagnostics = file ? diagnosticsOf(file, workspace) : [];
    await connection.sendDiagnostics({ uri, version: documents.get(uri)?.version, diagnostics });
  };

  // One document at a time, so that the answer for the edited one is not held up by the others.
  const publishNext = (): void => {
    const [uri] = stale;
    if (!stale.delete(uri)) return;
    publish(uri).catch((failure) => connection.console.error(String(failure)));
    timer = setTimeout(publishNext, SETTLE_MILLISECONDS);
  };

  const changed = (...uris: string[]): void => {
    workspace.forget();
    const importers = documents.all().filter((document) => document.getText().includes("import"));
    const queue = [...uris, ...stale, ...importers.map(({ uri }) => uri)];
    stale.clear();
    for (const uri of queue) stale.add(uri);
    clearTimeout(timer);
    timer = setTimeout(publishNext, SETTLE_MILLISECONDS);
  };

  documents.onDidChangeContent(({ document }) => changed(document.uri));
  documents.onDidClose(({ document }) => changed(document.uri));
  documents.onDidSave(() => changed());
  connection.onDidChangeWatchedFiles(() => changed());
}

function answerRequests(connection: Connection, workspace: Workspace): void {
  const atCursor =
    <Params extends TextDocumentPositionParams, Answer>(
      answer: (file: AnalysedFile, offset: number, params: Params) => Answer,
    ) =>
    (params: Params): Answer | undefined => {
      const place = workspace.locate(params);
      return place && answer(...place, params);
    };

  connection.onHover(atCursor(hover));
  connection.onCompletion(atCursor(completions));
  connection.onCompletionResolve((item) => withDetail(item, workspace));
  connection.onDefinition(atCursor((file, offset) => definition(file, offset, workspace)));
  connection.onReferences(
    atCursor((file, offset, { context }) =>
      references(file, offset, workspace, context.includeDeclaration),
    ),
  );
  connection.onPrepareRename(atCursor((file, offset) => rangeOf(renamable(file, offset).span)));
  connection.onRenameRequest(
    atCursor((file, offset, { newName }) => rename(file, offset, workspace, newName)),
  );
  connection.onDocumentSymbol(({ textDocument }) =>
    outline(workspace.file(textDocument.uri)?.syntax.statements ?? []),
  );
  connection.onDocumentFormatting(async ({ textDocument }) => {
    // Prettier takes longer to load than all the rest.
    const { formatting } = await import("./formatting.js");
    const file = workspace.file(textDocument.uri);
    return file && formatting(file);
  });
}

/** Serves one editor until it says `exit` or closes the input. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  // Inlining the compiler's closures costs more during the first edits than it ever saves.
  setFlagsFromString("--no-turbo-inlining");
  const connection = createConnection(input, output);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(documents);
  connection.onInitialize(({ workspaceFolders, rootUri }) => {
    const roots = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    workspace.folders = roots.filter((uri) => uri.startsWith("file:")).map(nameOfUri);
    return {
      capabilities: CAPABILITIES,
      serverInfo: { name: "qlac", version: readManifest().version },
    };
  });
  publishOnChange(connection, documents, workspace);
  answerRequests(connection, workspace);
  documents.listen(connection);
  connection.listen();
}
