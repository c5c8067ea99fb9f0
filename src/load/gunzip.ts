import { Gunzip } from "fflate";
import { DiagnosticError, fail } from "../syntax/diagnostic.js";
import { MAX_FILE_BYTES, refuseLargeFile } from "./file-system.js";

/** A piece unpacks to at most a thousand times its size, and the limit is checked after each. */
const PIECE_BYTES = 2 ** 14;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, remainder) => {
  for (let bit = 0; bit < 8; bit++)
    remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

/** The library does not check the sum and the length with which a gzip file ends. */
function endsAsPromised(packed: Uint8Array, bytes: Uint8Array): boolean {
  const trailer = new DataView(packed.buffer, packed.byteOffset + packed.length - 8);
  const length = trailer.getUint32(4, true);
  if (length > bytes.length || (length === 0 && bytes.length > 0)) return false;
  let crc = -1;
  for (let k = bytes.length - length; k < bytes.length; k++)
    crc = CRC_TABLE[(crc ^ bytes[k]) & 255] ^ (crc >>> 8);
  return ~crc === trailer.getInt32(0, true);
}

function unpacked(name: string, packed: Uint8Array): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
    size += chunk.length;
    if (size > MAX_FILE_BYTES) refuseLargeFile(`${name}, unpacked,`);
    chunks.push(chunk);
  });
  for (let start = 0; start < packed.length; start += PIECE_BYTES) {
    stream.push(packed.subarray(start, start + PIECE_BYTES), start + PIECE_BYTES >= packed.length);
  }
  const bytes = new Uint8Array(size);
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
  return bytes;
}

/** Goes by the content, since a download is often unpacked and keeps its name. */
export function gunzipped(name: string, packed: Uint8Array): Uint8Array {
  if (packed[0] !== 0x1f || packed[1] !== 0x8b) return packed;
  try {
    const bytes = unpacked(name, packed);
    if (endsAsPromised(packed, bytes)) return bytes;
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) throw thrown;
  }
  return fail(
    "unreadable-file",
    `cannot read ${name}: it is damaged or cut short, and does not unpack`,
  );
}
