import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver-protocol/node.js";
import { packagePath } from "../../src/node/package-path.js";

const FULL_CAPABILITIES: lsp.ClientCapabilities = {
  textDocument: {
    publishDiagnostics: { relatedInformation: true },
    completion: { completionItemKind: { valueSet: [] } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [] } },
    rename: { prepareSupport: true },
  },
};

/** An editor's side of the protocol, talking to a `qlac lsp` process about one folder. */
export class Editor {
  private readonly server = spawn(
    process.execPath,
    [packagePath("dist", "qlac.js"), "lsp", "--stdio"],
    {
      stdio: ["pipe", "pipe", "inherit"],
    },
  );
  readonly connection = lsp.createProtocolConnection(this.server.stdout, this.server.stdin);
  private readonly waiting = new Map<string, (published: lsp.PublishDiagnosticsParams) => void>();
  private version = 0;

  constructor(private readonly folder: string) {
    this.connection.onNotification(lsp.PublishDiagnosticsNotification.type, (published) =>
      this.waiting.get(published.uri)?.(published),
    );
    this.connection.listen();
  }

  async start(capabilities = FULL_CAPABILITIES): Promise<lsp.ServerCapabilities> {
    const rootUri = pathToFileURL(this.folder).href;
    const answer = await this.connection.sendRequest(lsp.InitializeRequest.type, {
      processId: null,
      rootUri,
      capabilities,
    });
    await this.connection.sendNotification(lsp.InitializedNotification.type, {});
    return answer.capabilities;
  }

  /** Gives the server's exit status. */
  async stop(): Promise<number> {
    await this.connection.sendRequest(lsp.ShutdownRequest.type);
    return this.exit();
  }

  async exit(): Promise<number> {
    const exit = once(this.server, "exit");
    await this.connection.sendNotification(lsp.ExitNotification.type);
    const [status] = await exit;
    this.connection.dispose();
    return status;
  }

  uri(name: string): string {
    return /^(untitled|file):/.test(name) ? name : pathToFileURL(join(this.folder, name)).href;
  }

  /** The next diagnostics of a document; with a version, those of that version. */
  nextDiagnostics(name: string, version?: number): Promise<lsp.Diagnostic[]> {
    return new Promise((resolve) =>
      this.waiting.set(this.uri(name), (published) => {
        if (version === undefined || published.version === version) resolve(published.diagnostics);
      }),
    );
  }

  open(name: string, text: string): Promise<lsp.Diagnostic[]> {
    const textDocument = { uri: this.uri(name), languageId: "qla", version: ++this.version, text };
    void this.connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
      textDocument,
    });
    return this.nextDiagnostics(name, this.version);
  }

  edit(name: string, range: lsp.Range, text: string): Promise<lsp.Diagnostic[]> {
    void this.connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
      textDocument: { uri: this.uri(name), version: ++this.version },
      contentChanges: [{ range, text }],
    });
    return this.nextDiagnostics(name, this.version);
  }
}
