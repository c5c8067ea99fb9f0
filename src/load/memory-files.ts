import { MAX_FILE_BYTES, refuseLargeFile, type FileSystem } from "./file-system.js";

export type FileContent = string | Uint8Array;

/** Files in memory, by their paths, in front of those of a file system. */
export function withFiles(
  behind: FileSystem,
  files: Iterable<readonly [string, FileContent]>,
): FileSystem {
  const normalised = (path: string): string => behind.resolve(path, "");
  const contents = new Map([...files].map(([path, content]) => [normalised(path), content]));
  const has = (path: string): boolean => contents.has(normalised(path));
  const read = (path: string): Uint8Array => {
    const content = contents.get(normalised(path));
    if (content === undefined) return behind.read(path);
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    return bytes.length <= MAX_FILE_BYTES ? bytes : refuseLargeFile(path);
  };
  return {
    resolve: behind.resolve,
    nameOf: (path, importer) => (has(path) ? normalised(path) : behind.nameOf(path, importer)),
    read,
    open: async (path) => (has(path) ? { name: path, bytes: read(path) } : behind.open(path)),
  };
}
