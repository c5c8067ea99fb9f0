import { closeSync, existsSync, openSync, readdirSync, readSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, relative } from "node:path";
import { getSystemErrorMap } from "node:util";
import { MAX_FILE_BYTES, refuseLargeFile } from "../load/file-system.js";
import type { FileSystem, PlatformFiles } from "../load/file-system.js";
import { fail } from "../syntax/diagnostic.js";
import { packagePath } from "./package-path.js";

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
    if (this.size > MAX_FILE_BYTES) refuseLargeFile(this.name);
  }

  toBytes(): Buffer {
    return Buffer.concat(this.chunks);
  }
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

async function readInputBytes(): Promise<Buffer> {
  const chunks = new Chunks(STANDARD_INPUT);
  for await (const chunk of process.stdin) chunks.add(chunk);
  return chunks.toBytes();
}

export const disk = {
  resolve: (path, from) => (isAbsolute(path) ? path : join(dirname(from), path)),
  nameOf(path, importer) {
    if (!existsSync(path)) return undefined;
    const real = realpathSync(path);
    return isAbsolute(importer) ? real : relative(realpathSync("."), real);
  },
  read: readFileBytes,
  open: async (path) =>
    path === "-"
      ? { name: STANDARD_INPUT, bytes: await readInputBytes() }
      : { name: path, bytes: readFileBytes(path) },
} satisfies FileSystem;

export const platformFiles: PlatformFiles = {
  fileSystem: disk,
  listStandard: () => readdirSync(packagePath("stdlib")).filter((file) => file.endsWith(".qla")),
  readStandard(file) {
    const name = packagePath("stdlib", file);
    return { name, text: readFileBytes(name).toString() };
  },
  decodeAs(encoding, bytes) {
    const iconv: typeof import("iconv-lite") = createRequire(import.meta.url)("iconv-lite");
    return iconv.decode(Buffer.from(bytes), encoding);
  },
};
