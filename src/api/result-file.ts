import { encodeResult, RESULT_FORMATS, type ResultFormat } from "../results/formats.js";
import { oneOf } from "../solve/option-rules.js";
import type { Result } from "../solve/result.js";
import { checkArgument } from "./arguments.js";
import { modelBehind, remoteModels } from "./loaded.js";

/** The bytes that `qlac solve -o` writes, for a result as `solve` returned it. */
export async function resultFile(
  result: Result<unknown, unknown>,
  format: ResultFormat,
): Promise<Uint8Array> {
  checkArgument("the format", format, oneOf(RESULT_FORMATS));
  const remote = remoteModels.get(result);
  if (remote) return remote.call("resultFile", { result, format });
  return encodeResult(modelBehind(result), result as Result, format);
}
