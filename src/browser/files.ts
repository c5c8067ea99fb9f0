import type { FileSystem, PlatformFiles } from "../load/file-system.js";
import { fail } from "../syntax/diagnostic.js";

/** The texts of stdlib/ by file name, which the build puts in. */
declare const STANDARD_LIBRARY: Readonly<Record<string, string>>;

function normalised(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return (path.startsWith("/") ? "/" : "") + parts.join("/");
}

function refuse(path: string): never {
  const hint = "a browser has only the files that are given to `load` as `files`";
  fail("unreadable-file", `cannot read ${path}: no such file`, undefined, hint);
}

/** Has paths, but no files: those of a page are put in front of it. */
const noFiles: FileSystem = {
  resolve: (path, from) =>
    normalised(path.startsWith("/") ? path : from.slice(0, from.lastIndexOf("/") + 1) + path),
  nameOf: () => undefined,
  read: refuse,
  open: async (path) => refuse(path),
};

/** The one encoding of ours that `TextDecoder` lacks. */
function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length >> 2 }, (_, k) => {
    const code = view.getUint32(4 * k, isLittleEndian);
    return code > 0x10ffff ? "\ufffd" : String.fromCodePoint(code);
  }).join("");
}

export const platformFiles: PlatformFiles = {
  fileSystem: noFiles,
  listStandard: () => Object.keys(STANDARD_LIBRARY),
  readStandard: (file) => ({ name: `std/${file}`, text: STANDARD_LIBRARY[file] }),
  decodeAs: (encoding, bytes) =>
    encoding.startsWith("utf-32")
      ? decodeUtf32(bytes, encoding === "utf-32le")
      : new TextDecoder(encoding).decode(bytes),
};
