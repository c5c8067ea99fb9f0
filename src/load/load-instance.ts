// LP and MPS files as models. This is loaded only for them, to keep the command's start short.
import type { Instance } from "../formats/instance.js";
import { readInstance } from "../formats/read.js";
import { toModel } from "../formats/to-model.js";
import { DEFAULT_MARGIN, type Built } from "../model/build.js";
import { DiagnosticError, fail } from "../syntax/diagnostic.js";
import { sourceOfBytes, withoutMark } from "./decode.js";
import { gunzipped } from "./gunzip.js";

interface Options {
  readonly data?: object;
  readonly dataFiles?: readonly string[];
  readonly param?: readonly string[];
  readonly with?: readonly string[];
  readonly margin?: number;
}

export function instanceIn(name: string, content: string | Uint8Array): Instance {
  return readInstance(
    typeof content === "string"
      ? { name, text: withoutMark(content) }
      : sourceOfBytes(name, gunzipped(name, content)),
  );
}

export function loadInstance(
  name: string,
  content: string | Uint8Array,
  options: Options = {},
): Built {
  const {
    data = {},
    dataFiles = [],
    param = [],
    with: added = [],
    margin = DEFAULT_MARGIN,
  } = options;
  try {
    if (Object.keys(data).length + dataFiles.length + param.length + added.length > 0) {
      const hint = "`qlac convert` writes a model that does";
      fail("bad-file", `${name} takes no data, parameters or further constraints`, undefined, hint);
    }
    const instance = instanceIn(name, content);
    return { model: toModel(instance, margin), diagnostics: instance.diagnostics };
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) return { diagnostics: thrown.diagnostics };
    throw thrown;
  }
}
