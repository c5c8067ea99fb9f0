// Hashes decide whether a stored run still answers the question that a campaign asks. They cover
// contents and never paths, so that a folder can move to another machine and still resume.
import { resolve } from "node:path";
import { splitDataArgument } from "../data/arguments.js";
import { isInstanceFile } from "../formats/endings.js";
import { resolveImport } from "../load/imports.js";
import { disk } from "../node/files.js";
import { readSourceFile } from "../node/read-source.js";
import { DiagnosticError } from "../syntax/diagnostic.js";
import { parse } from "../syntax/parse.js";
import type { SourceFile } from "../syntax/source.js";
import { flagValues } from "./flags.js";
import { hashOf, type Instance, type Method } from "./record.js";

/** An import that cannot be read is left for the run to report. The hash changes once it can be. */
function importsOf(source: SourceFile): SourceFile[] {
  // A generated model can be megabytes of numbers, which need not be parsed.
  if (!source.text.includes("import")) return [];
  return parse(source).statements.flatMap((statement) => {
    try {
      return statement.kind === "import" ? resolveImport(statement.path, source) : [];
    } catch (failure) {
      if (failure instanceof DiagnosticError) return [];
      throw failure;
    }
  });
}

/** The text of a model, and of each file that it imports, directly or not. */
function textsOf(model: SourceFile): string[] {
  const sources = new Map([[model.name, model]]);
  for (const source of sources.values()) {
    for (const imported of importsOf(source)) sources.set(imported.name, imported);
  }
  return [...sources.values()].map(({ text }) => text);
}

/** A workbook or a packed file has no text. */
function contentsOf(path: string): string {
  return /\.(xlsx|gz)$/i.test(path)
    ? disk.read(path).toString("base64")
    : readSourceFile(path).text;
}

/** Reads each file once, so take a new one to see changes. Paths start from `folder`. */
export class Fingerprints {
  private readonly known = new Map<string, string>();

  constructor(private readonly folder: string) {}

  ofInstance({ model, data, param }: Pick<Instance, "model" | "data" | "param">): string {
    return hashOf(this.ofFile("model", model), this.ofData(data), param);
  }

  ofMethod({
    flags,
    command,
    revision,
    certify,
    timeLimit,
    memoryLimit,
  }: Omit<Method, "hash">): string {
    const data = this.ofData(flagValues(flags, "--data"));
    // Another program's `--start` need not name a file.
    const startFiles = command ? [] : flagValues(flags, "--start");
    const starts = startFiles.map((file) => this.ofFile("data", file));
    const added = certify ? [...starts, "certify"] : starts;
    return hashOf(flags, command, revision, timeLimit, memoryLimit, data, ...added);
  }

  private ofData(data: readonly string[]): unknown[] {
    return data.map(splitDataArgument).map(({ name, file }) => [name, this.ofFile("data", file)]);
  }

  private ofFile(role: "model" | "data", file: string): string {
    const key = `${role} ${file}`;
    let hash = this.known.get(key);
    if (hash === undefined) {
      const path = resolve(this.folder, file);
      hash = hashOf(
        role === "model" && !isInstanceFile(path)
          ? textsOf(readSourceFile(path))
          : contentsOf(path),
      );
      this.known.set(key, hash);
    }
    return hash;
  }
}
