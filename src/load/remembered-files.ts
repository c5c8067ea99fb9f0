import type { FileSystem } from "./file-system.js";

/** What a file system has answered. It can be sent to another thread. */
export interface FileRecord {
  readonly names: Map<string, string | undefined>;
  readonly bytes: Map<string, Uint8Array>;
}

export const emptyRecord = (): FileRecord => ({ names: new Map(), bytes: new Map() });

/** Asks for nothing twice, so that a model can be built again whatever has become of its files. */
export function remembering(behind: FileSystem, { names, bytes }: FileRecord): FileSystem {
  const read = (path: string): Uint8Array => {
    if (!bytes.has(path)) bytes.set(path, behind.read(path));
    return bytes.get(path)!;
  };
  return {
    resolve: behind.resolve,
    nameOf(path, importer) {
      const key = JSON.stringify([path, importer]);
      if (!names.has(key)) names.set(key, behind.nameOf(path, importer));
      return names.get(key);
    },
    read,
    open: async (path) => ({ name: path, bytes: read(path) }),
  };
}
