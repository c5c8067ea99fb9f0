import iconv from "iconv-lite";
import { encodingOf } from "../../load/decode.js";
import { fail } from "../../syntax/diagnostic.js";
import type { SourceFile } from "../../syntax/source.js";

/**
 * The new text in the encoding of the bytes that the source came from, with their byte-order mark.
 * A guessed code page is good enough if it gives the old bytes back, as only white space changes.
 */
export function encodeLike(text: string, source: SourceFile, bytes: Buffer): Buffer {
  const encoding = encodingOf(bytes);
  for (const addBOM of [false, true]) {
    if (iconv.encode(source.text, encoding, { addBOM }).equals(bytes)) {
      return iconv.encode(text, encoding, { addBOM });
    }
  }
  const message = `${source.name} is left as it is, since its encoding cannot be kept`;
  return fail("unknown-encoding", message, undefined, "save the file as UTF-8");
}
