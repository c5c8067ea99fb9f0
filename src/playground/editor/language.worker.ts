import { BrowserMessageReader, BrowserMessageWriter } from "vscode-languageserver/browser.js";
import { createConnection } from "vscode-languageserver/browser.js";
import { serve } from "../../editor/lsp/server.js";

serve(createConnection(new BrowserMessageReader(self), new BrowserMessageWriter(self)), {
  nameOfUri: (uri) => decodeURIComponent(uri.slice(uri.lastIndexOf("/") + 1)),
  uriOfName: (name) => name,
  modelsIn: async () => [],
  styleFor: async () => ({}),
});
