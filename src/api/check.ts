import { platformHost } from "#platform/host";
import { parsePoint } from "../load/load-point.js";
import { NUMBER_RULES, type Rule } from "../solve/option-rules.js";
import { checkPoint, toVerdict } from "../solve/point/verdict.js";
import type { Verdict } from "../solve/result.js";
import { checkArgument, checkOptions, OBJECT, reportingFaults } from "./arguments.js";
import type { Model } from "./model.js";
import { loadedBy, remoteModels } from "./loaded.js";

export interface CheckOptions {
  readonly tolerance?: number;
}

const POINT: Rule = {
  expected: "a result, its values, or the text of a solver's solution file",
  accepts: (value) => typeof value === "string" || OBJECT.accepts(value),
};

/** Gives what `qlac check --point --json` prints. Rejects with a `QlacError` if a value is missing. */
export function check(
  model: Model,
  point: object | string,
  options: CheckOptions = {},
): Promise<Verdict> {
  return reportingFaults(async () => {
    checkArgument("the point", point, POINT);
    checkOptions(options, { tolerance: NUMBER_RULES.fraction });
    const remote = remoteModels.get(model);
    if (remote) return remote.call<Verdict>("check", { ...options, point });
    const loaded = loadedBy(model);
    const { given, digits } =
      typeof point === "string"
        ? await parsePoint(loaded.model, { name: "the point", text: point })
        : { given: point, digits: undefined };
    const finding = await checkPoint(loaded.model, given, { ...options, digits }, platformHost);
    return toVerdict({ ...finding, diagnostics: [...loaded.diagnostics, ...finding.diagnostics] });
  });
}
