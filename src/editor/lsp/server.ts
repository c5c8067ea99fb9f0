import {
  DidChangeWatchedFilesNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type Connection,
  type ServerCapabilities,
  type TextDocumentPositionParams,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { AnalysedFile } from "./analysed-file.js";
import { Client } from "./client.js";
import { completions, withDetail } from "./completion.js";
import { diagnosticsOf } from "./diagnostics.js";
import type { EditorHost } from "./host.js";
import { hover } from "./hover.js";
import { Lifecycle } from "./lifecycle.js";
import { definition, references } from "./navigation.js";
import { outline } from "./outline.js";
import { rangeOf } from "./places.js";
import { renamable, rename } from "./rename.js";
import { Workspace } from "./workspace.js";

interface Session {
  readonly connection: Connection;
  readonly workspace: Workspace;
  readonly client: Client;
  readonly lifecycle: Lifecycle;
}

/** Edits that piled up during an analysis are all read within this time, and analysed once. */
const SETTLE_MILLISECONDS = 5;

function capabilitiesFor(client: Client): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    hoverProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    completionProvider: { triggerCharacters: ['"'], resolveProvider: true },
    renameProvider: client.preparesRenames ? { prepareProvider: true } : true,
    documentSymbolProvider: true,
    documentFormattingProvider: true,
  };
}

function publishOnChange(session: Session, documents: TextDocuments<TextDocument>): void {
  const { connection, workspace, client, lifecycle } = session;
  const stale = new Set<string>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  const publish = async (uri: string): Promise<void> => {
    const file = workspace.file(uri);
    const found = file ? diagnosticsOf(file, workspace) : [];
    const diagnostics = found.map((each) => client.diagnostic(each));
    await connection.sendDiagnostics({ uri, version: documents.get(uri)?.version, diagnostics });
  };

  // One document at a time, so that the answer for the edited one is not held up by the others.
  const publishNext = (): void => {
    const [uri] = stale;
    if (!lifecycle.isRunning || !stale.delete(uri)) return;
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

function answerRequests({ connection, workspace, client, lifecycle }: Session): void {
  const atCursor = <Params extends TextDocumentPositionParams, Answer>(
    answer: (file: AnalysedFile, offset: number, params: Params) => Answer,
  ): ((params: Params) => Answer | undefined) =>
    lifecycle.guard((params: Params) => {
      const place = workspace.locate(params);
      return place && answer(...place, params);
    });

  connection.onHover(
    atCursor((file, offset) => {
      const found = hover(file, offset);
      return found && client.hover(found);
    }),
  );
  connection.onCompletion(
    atCursor((file, offset) => completions(file, offset).map((item) => client.completion(item))),
  );
  connection.onCompletionResolve(lifecycle.guard((item) => withDetail(item, workspace)));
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
  connection.onDocumentSymbol(
    lifecycle.guard(({ textDocument: { uri } }) =>
      client.symbols(outline(workspace.file(uri)?.syntax.statements ?? []), uri),
    ),
  );
  connection.onDocumentFormatting(
    lifecycle.guard(async ({ textDocument }) => {
      // Prettier takes longer to load than all the rest.
      const { formatting } = await import("./formatting.js");
      const file = workspace.file(textDocument.uri);
      return file && formatting(file, workspace.host);
    }),
  );
}

/** Serves one editor, over any transport. */
export function serve(connection: Connection, host: EditorHost): void {
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(documents, host);
  const [client, lifecycle] = [new Client(), new Lifecycle()];
  connection.onInitialize(({ workspaceFolders, rootUri, capabilities }) => {
    lifecycle.start();
    client.capabilities = capabilities ?? {};
    workspace.folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    return {
      capabilities: capabilitiesFor(client),
      serverInfo: { name: "qlac", version: host.version },
    };
  });
  connection.onInitialized(() => {
    if (!client.watchesFiles) return;
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*.qla" }] })
      .catch((failure) => connection.console.error(String(failure)));
  });
  connection.onShutdown(lifecycle.shutDown);
  const session = { connection, workspace, client, lifecycle };
  publishOnChange(session, documents);
  answerRequests(session);
  documents.listen(connection);
  connection.listen();
}
