// What the Language Server Protocol asks of every server.
import { realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import * as lsp from "vscode-languageserver-protocol/node.js";
import { scratchFolder } from "../support/command.js";
import { Editor } from "../support/editor.js";

function newEditor(files: Record<string, string> = {}) {
  const folder = realpathSync(scratchFolder(files));
  const editor = new Editor(folder);
  onTestFinished(async () => void (await editor.exit()));
  const at = (line: number, character: number) => ({
    textDocument: { uri: editor.uri("a.qla") },
    position: { line, character },
  });
  return { editor, connection: editor.connection, folder, at };
}

test("a document whose URI is no local path is checked, and stops no other", async () => {
  const { editor } = newEditor();
  await editor.start();
  for (const name of ["file://server/share/m.qla", "file:///a%2Fb.qla", "a.qla"]) {
    expect(await editor.open(name, 'import "std/overlap"\nvar x\ny <= 1')).toMatchObject([
      { code: "unknown-name" },
    ]);
  }
});

test("requests are refused before initialize and after shutdown", async () => {
  const { editor, connection, at } = newEditor();
  const hover = () => connection.sendRequest(lsp.HoverRequest.type, at(0, 4));
  await expect(hover()).rejects.toMatchObject({ code: lsp.ErrorCodes.ServerNotInitialized });
  await editor.start();
  await editor.open("a.qla", "var x");
  expect(await hover()).not.toBeNull();
  await connection.sendRequest(lsp.ShutdownRequest.type);
  await expect(hover()).rejects.toMatchObject({ code: lsp.ErrorCodes.InvalidRequest });
});

test("the server asks for files to be watched, and follows an import on disk", async () => {
  const { editor, connection, folder } = newEditor({ "lib.qla": "param n = 1" });
  const registered = new Promise((resolve) =>
    connection.onRequest(lsp.RegistrationRequest.type, (params) => resolve(params.registrations)),
  );
  await editor.start({ workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } });
  expect(await registered).toMatchObject([{ method: "workspace/didChangeWatchedFiles" }]);
  expect(await editor.open("a.qla", 'import "./lib.qla"\nvar x[n]')).toEqual([]);

  writeFileSync(join(folder, "lib.qla"), "param m = 1");
  const next = editor.nextDiagnostics("a.qla");
  const changes = [{ uri: editor.uri("lib.qla"), type: lsp.FileChangeType.Changed }];
  await connection.sendNotification(lsp.DidChangeWatchedFilesNotification.type, { changes });
  expect(await next).toMatchObject([{ code: "unknown-name" }]);
});

test("a client that claims little gets only what it can take", async () => {
  const { editor, connection, at } = newEditor({ "lib.qla": "\nparam n = = 1" });
  const offered = await editor.start({ textDocument: { hover: { contentFormat: ["markdown"] } } });
  expect(offered.renameProvider).toBe(true);

  const text = `import "./lib.qla"
param a = 1 # ![picture](x)
var x
all: forall i in 1..2 { each: x <= a }
minimize x`;
  const [fault] = await editor.open("a.qla", text);
  expect(fault).not.toHaveProperty("relatedInformation");
  expect(fault.message).toContain("lib.qla, line 2");

  const symbols = await connection.sendRequest(lsp.DocumentSymbolRequest.type, at(0, 0));
  expect(symbols.map(({ name }) => name)).toEqual(["a", "x", "all", "each", "minimize"]);
  expect(symbols[3]).toMatchObject({
    containerName: "all",
    location: { uri: editor.uri("a.qla") },
  });
  const items = await connection.sendRequest(lsp.CompletionRequest.type, at(4, 9));
  // The first version of the protocol had 18 kinds of each.
  expect(Math.max(...[...symbols, ...items].map(({ kind }) => kind))).toBeLessThanOrEqual(18);

  const { contents } = await connection.sendRequest(lsp.HoverRequest.type, at(1, 6));
  expect(contents).toMatchObject({
    kind: "markdown",
    value: expect.stringContaining("\n    ![picture](x)"),
  });
});
