import { existsSync, realpathSync } from "node:fs";
import { isAbsolute } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { createConnection } from "vscode-languageserver/node.js";
import { modelsIn } from "../../node/model-files.js";
import { readManifest } from "../../node/package-path.js";
import type { EditorHost } from "./host.js";
import { serve } from "./server.js";

/** A source is named by its real path, as imports are. A URI that is no path here names itself. */
function nameOfUri(uri: string): string {
  try {
    const path = fileURLToPath(uri);
    return existsSync(path) ? realpathSync(path) : path;
  } catch {
    return uri;
  }
}

const onDisk: EditorHost = {
  version: readManifest().version,
  nameOfUri,
  uriOfName: (name) => (isAbsolute(name) ? pathToFileURL(name).href : name),
  modelsIn: (folders) => modelsIn(folders.map(nameOfUri).filter(isAbsolute)),
  styleFor: async (name) =>
    isAbsolute(name) ? (await import("../format/style.js")).styleFor(name) : {},
};

/** Serves one editor until it says `exit` or closes the input. */
export function serveStreams(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  // Inlining the compiler's closures costs more during the first edits than it ever saves.
  setFlagsFromString("--no-turbo-inlining");
  serve(createConnection(input, output), onDisk);
}
