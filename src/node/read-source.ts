import { openSource, sourceOfBytes } from "../load/decode.js";
import type { SourceFile } from "../syntax/source.js";
import { disk } from "./files.js";

/** Reads a text file in any common encoding, or throws a `DiagnosticError`. */
export function readSourceFile(path: string): SourceFile {
  return sourceOfBytes(path, disk.read(path));
}

/** The same, with `-` for standard input. */
export function readSource(path: string): Promise<SourceFile> {
  return openSource(disk, path);
}

/** The same, with the bytes that the text came from. */
export async function readSourceAndBytes(path: string): Promise<[SourceFile, Buffer]> {
  const { name, bytes } = await disk.open(path);
  return [sourceOfBytes(name, bytes), bytes];
}
