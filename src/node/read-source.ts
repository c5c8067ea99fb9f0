import { closeSync, openSync, readSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { fail } from "../syntax/diagnostic.js";
import type { SourceFile } from "../syntax/source.js";
import { decode } from "./decode.js";

const MAX_FILE_BYTES = 64 * 2 ** 20;
const CHUNK_BYTES = 2 ** 16;
const STANDARD_INPUT = "<stdin>";

/** Counts while it reads, since a pipe or a device has no size to ask for. */
class Chunks {
  private readonly chunks: Uint8Array[] = [];
  private size = 0;

  constructor(private readonly name: string) {}

  add(chunk: Uint8Array): void {
    this.chunks.push(chunk);
    this.size += chunk.length;
    if (this.size <= MAX_FILE_BYTES) return;
    fail("file-too-large", `${this.name} is past the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`);
  }

  toBytes(): Buffer {
    return Buffer.concat(this.chunks);
  }
}

export function sourceOfBytes(name: string, bytes: Uint8Array): SourceFile {
  const text = decode(bytes);
  if (!text.includes("\0")) return { name, text };
  const hint = "save a spreadsheet as CSV, and a model as plain text";
  return fail("not-text", `${name} is not a text file`, undefined, hint);
}

function readFileBytes(path: string): Buffer {
  const chunks = new Chunks(path);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    for (let length = 1; length > 0;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      length = readSync(descriptor, chunk);
      chunks.add(chunk.subarray(0, length));
    }
  } catch (thrown) {
    const { code, errno = 0 } = thrown as NodeJS.ErrnoException;
    if (!code) throw thrown;
    const reason = code === "EISDIR" ? "it is a folder" : getSystemErrorMap().get(errno)?.[1];
    fail("unreadable-file", `cannot read ${path}: ${reason ?? "it is not a valid path"}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  return chunks.toBytes();
}

/** Reads a text file in any common encoding, or throws a `DiagnosticError`. */
export function readSourceFile(path: string): SourceFile {
  return sourceOfBytes(path, readFileBytes(path));
}

/** The same, with `-` for standard input, and with the bytes that the text came from. */
export async function readSourceAndBytes(path: string): Promise<[SourceFile, Buffer]> {
  const bytes = path === "-" ? await readInputBytes() : readFileBytes(path);
  return [sourceOfBytes(path === "-" ? STANDARD_INPUT : path, bytes), bytes];
}

export async function readSource(path: string): Promise<SourceFile> {
  return (await readSourceAndBytes(path))[0];
}

async function readInputBytes(): Promise<Buffer> {
  const chunks = new Chunks(STANDARD_INPUT);
  for await (const chunk of process.stdin) chunks.add(chunk);
  return chunks.toBytes();
}
