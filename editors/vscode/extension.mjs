import { existsSync } from "node:fs";
import { join } from "node:path";
import { window, workspace } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node.js";

let client;

function serverOptions() {
  const command = workspace.getConfiguration("qla").get("command");
  const installed = (workspace.workspaceFolders ?? [])
    .map(({ uri }) => join(uri.fsPath, "node_modules", "qlac", "dist", "qlac.js"))
    .find((path) => existsSync(path));
  if (!command && installed)
    return { module: installed, args: ["lsp"], transport: TransportKind.stdio };
  // On Windows npm installs a command as a batch file, which only a shell can start.
  const shell = process.platform === "win32";
  const program = command && shell ? `"${command}"` : command || "qlac";
  return { command: program, args: ["lsp"], options: { shell } };
}

export async function activate() {
  client = new LanguageClient("qla", "QLA", serverOptions(), {
    documentSelector: [{ language: "qla" }],
  });
  try {
    await client.start();
  } catch (failure) {
    // A client that never started refuses to stop.
    client = undefined;
    const advice = "Install the qlac package, or name its command in the setting qla.command.";
    void window.showErrorMessage(`${advice} ${failure}`);
  }
}

export async function deactivate() {
  await client?.stop();
}
