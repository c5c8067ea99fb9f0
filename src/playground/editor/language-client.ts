import { formatKeymap, hoverTooltips, jumpToDefinitionKeymap } from "@codemirror/lsp-client";
import {
  LSPClient,
  renameKeymap,
  serverCompletion,
  serverDiagnostics,
} from "@codemirror/lsp-client";
import type { Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";

/** On a slow line, the first answer waits for the whole compiler to arrive. */
const PATIENCE_MILLISECONDS = 120_000;

const worker = new Worker(new URL("./language.worker.js", import.meta.url), { type: "module" });
const listeners = new Set<(message: string) => void>();
worker.onmessage = ({ data }) => listeners.forEach((listener) => listener(JSON.stringify(data)));

const client = new LSPClient({
  timeout: PATIENCE_MILLISECONDS,
  extensions: [
    serverDiagnostics(),
    serverCompletion(),
    hoverTooltips(),
    [keymap.of([...formatKeymap, ...renameKeymap, ...jumpToDefinitionKeymap])],
  ],
}).connect({
  send: (message) => worker.postMessage(JSON.parse(message)),
  subscribe: (listener) => listeners.add(listener),
  unsubscribe: (listener) => listeners.delete(listener),
});

let opened = 0;

/** Each editor has a URI of its own, since the next may open before the last has closed. */
export function languageService(name: string): Extension {
  return client.plugin(`playground:/${++opened}/${encodeURIComponent(name)}`, "qla");
}
