import { fail } from "../syntax/diagnostic.js";
import type { SourceFile } from "../syntax/source.js";

export const MAX_FILE_BYTES = 64 * 2 ** 20;

/** Where models, imports and data are read from. Reading fails with a `DiagnosticError`. */
export interface FileSystem {
  /** Where a path leads from the folder of another file. */
  resolve(path: string, from: string): string;
  /** The one name that a file has for an importer, however it is reached, if it exists. */
  nameOf(path: string, importer: string): string | undefined;
  read(path: string): Uint8Array;
  /** As `read`, but it may wait: on a disk, `-` is standard input. */
  open(path: string): Promise<{ readonly name: string; readonly bytes: Uint8Array }>;
}

/** What each platform provides as `#platform/files`. */
export interface PlatformFiles {
  readonly fileSystem: FileSystem;
  /** The names of the standard library's files, such as `overlap.qla`. */
  listStandard(): string[];
  readStandard(file: string): SourceFile;
  /** For the encodings other than UTF-8. */
  decodeAs(encoding: string, bytes: Uint8Array): string;
}

export function refuseLargeFile(name: string): never {
  fail("file-too-large", `${name} is past the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`);
}
