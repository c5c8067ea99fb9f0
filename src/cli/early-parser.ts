import { setFlagsFromString } from "node:v8";
import { parse } from "../syntax/parse.js";

/**
 * Chevrotain analyses the grammar at the first parse. V8 finds that code hot and optimises it,
 * which takes as long again, and it never runs a second time.
 */
export function buildParserEarly(): void {
  setFlagsFromString("--no-turbofan");
  parse({ name: "", text: "" });
  setFlagsFromString("--turbofan");
}
