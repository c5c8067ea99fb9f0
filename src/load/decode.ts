import { platformFiles } from "#platform/files";
import { fail } from "../syntax/diagnostic.js";
import type { SourceFile } from "../syntax/source.js";
import type { FileSystem } from "./file-system.js";

const BYTE_ORDER_MARKS = [
  { encoding: "utf-32le", mark: [0xff, 0xfe, 0, 0] },
  { encoding: "utf-32be", mark: [0, 0, 0xfe, 0xff] },
  { encoding: "utf-16le", mark: [0xff, 0xfe] },
  { encoding: "utf-16be", mark: [0xfe, 0xff] },
];
const SAMPLE_BYTES = 4096;

/** Code pages cannot be told apart, but they agree on ASCII, which is all that numbers need. */
const LEGACY_ENCODING = "windows-1252";

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** UTF-16 without a mark shows in the zero that is half of each ASCII character. */
export function encodingOf(bytes: Uint8Array): string {
  const marked = BYTE_ORDER_MARKS.find(({ mark }) => mark.every((byte, k) => bytes[k] === byte));
  if (marked) return marked.encoding;
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const [even, odd] = [0, 1].map(
    (parity) => sample.filter((byte, k) => byte === 0 && k % 2 === parity).length,
  );
  if (Math.abs(even - odd) > sample.length / 16) return odd > even ? "utf-16le" : "utf-16be";
  return isUtf8(bytes) ? "utf-8" : LEGACY_ENCODING;
}

/** The text in a file's bytes, without a byte-order mark. */
export function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-8") return withoutMark(new TextDecoder().decode(bytes));
  return withoutMark(platformFiles.decodeAs(encoding, bytes));
}

export function withoutMark(text: string): string {
  return text.replace(/^\ufeff+/, "");
}

export function sourceOfBytes(name: string, bytes: Uint8Array): SourceFile {
  const text = decode(bytes);
  if (!text.includes("\0")) return { name, text };
  const hint = "save a spreadsheet as CSV, and a model as plain text";
  return fail("not-text", `${name} is not a text file`, undefined, hint);
}

export async function openSource(files: FileSystem, path: string): Promise<SourceFile> {
  const { name, bytes } = await files.open(path);
  return sourceOfBytes(name, bytes);
}
