import type { Model } from "../model/model.js";
import { Checker, type Verification } from "./checker.js";
import { reject, Rejection } from "./rejection.js";

export type { Verification };

const LONGEST_LINE = 2 ** 25;

/**
 * Checks a certificate against a model that was built with exact constants. The text comes in pieces
 * of any length, and is not kept. A model that no certificate can cover throws a `DiagnosticError`.
 */
export async function verifyText(
  model: Model,
  pieces: Iterable<string> | AsyncIterable<string>,
  gap: number,
): Promise<Verification> {
  const checker = new Checker(model, gap);
  let number = 1;
  let line = "";
  const extend = (text: string): void => {
    if (line.length + text.length > LONGEST_LINE) reject("the line is too long");
    line += text;
  };
  try {
    for await (const piece of pieces) {
      let start = 0;
      for (let end; (end = piece.indexOf("\n", start)) >= 0; start = end + 1, number++) {
        extend(piece.slice(start, end));
        checker.read(line.trimEnd());
        line = "";
      }
      extend(piece.slice(start));
    }
    if (!checker.verdict && !line.startsWith("end ") && number > 1)
      reject("the certificate is cut short");
    checker.read(line.trimEnd());
    return checker.verdict ?? reject("the certificate is cut short");
  } catch (thrown) {
    if (!(thrown instanceof Rejection)) throw thrown;
    return { verified: false, reason: `line ${number}: ${thrown.message}` };
  }
}
